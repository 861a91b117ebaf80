// For a star or a matrix: six-sided crystals of frost grow and melt.

var speed = 1, growth, turn, drift
setPalette(icePalette)

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) {
  growth = phase(0.08 / speed)
  turn = phase(0.5 / speed)
  drift = wave(phase(0.19 / speed))
}

// `side` is 0 on a spine and 1 between two, so all six sectors are alike and each is mirrored.
function frost(out, side) {
  var barb = wave(out * 2 - side * (0.15 + drift * 0.5) - growth), spine = 1 - min(side * (out + 0.1) * 3, 1)
  paint(min(barb * barb * (1 - side) * 0.5 + spine * 0.75, 0.97) * clamp(2.9 - out * 3.1, 0, 1) + 0.01)
}

export function render(index) { frost(abs(index / pixelCount - 0.5) * 1.3, triangle(index / pixelCount * 12 + turn * 6)) }
export function render2D(index, x, y) { frost(min(hypot(x - 0.5, y - 0.5) * 1.4, 1), triangle((atan2(x - 0.5, y - 0.5) / PI2 + turn) * 6)) }
