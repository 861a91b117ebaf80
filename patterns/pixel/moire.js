// Two sets of rings cross, and make patterns of their own.

var speed = 1, rings = 4, ax, ay, bx, by, hue

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderRings(v = 0.11111) { rings = mix(2, 20, v) }

export function beforeRender(delta) {
  ax = wave(phase(0.19 / speed)), ay = wave(phase(0.27 / speed) + 0.2)
  bx = wave(phase(0.23 / speed) + 0.5), by = wave(phase(0.31 / speed) + 0.7)
  hue = time(0.5)
}

// The rings get closer further out, as they go by the distance squared.
function ringsAround(dx, dy) { return wave((dx * dx + dy * dy) * rings * 0.5) }

export function render2D(index, x, y) {
  var a = ringsAround(x - ax, y - ay), b = ringsAround(x - bx, y - by), differ = abs(a - b)
  paintHsv(hue + (a > b) * 0.42, 1, differ * differ)
}
