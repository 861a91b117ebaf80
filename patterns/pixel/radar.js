// For a ring or a matrix: a green beam goes round, and finds blips.

var speed = 1, blips = 0.06, beam, sweep = 0, luck = 0.3

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderBlips(v = 0.3) { blips = v * 0.2 }

export function beforeRender(delta) {
  var before = beam
  beam = phase(0.05 / speed)
  if (beam < before) sweep++
}

// A blip glows for longer than the beam's trail does, and is elsewhere in the next sweep.
function echo(angle, spot) {
  var ago = beam - angle, seen = sweep - (ago < 0), light = 1 - mod(ago, 1)
  if (mod(spot * spot * 0.0917 + mod(seen, 64) * 0.377 * spot + luck, 1) < blips) {
    return hasPalette() ? paintColor(1, 1, light * light) : hsv(0.06, 1, light * light)
  }
  var trail = light * light * light
  if (hasPalette()) paintColor(0, 1.3 - trail * trail * 0.5, trail * trail + 0.005)
  else hsv(0.34, 1.3 - trail * trail * 0.5, trail * trail + 0.005)
}

export function render(index) { echo(index / pixelCount, floor(index / pixelCount * 48)) }
export function render2D(index, x, y) { echo(mod(atan2(x - 0.5, 0.5 - y) / PI2, 1), floor(x * 12) * 12 + floor(y * 12)) }
