// For a ring or a matrix: three planets go round, each in its own time.

var RADII = [0.2, 0.34, 0.48], HUES = [0.01, 0.42, 0.68], angles = array(3), xs = array(3), ys = array(3), speed = 1

// A ring has no LED near its middle, and is all three tracks.
var isRing = 1
mapPixels((index, x, y) => isRing = isRing && hypot(x - 0.5, y - 0.5) > 0.45)

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) {
  angles.replace(phase(0.037 / speed), phase(0.061 / speed) + 0.7, phase(0.097 / speed) + 0.4)
  for (var i = 0; i < 3; i++) {
    xs[i] = 0.5 + cos(angles[i] * PI2) * RADII[i]
    ys[i] = 0.5 + sin(angles[i] * PI2) * RADII[i]
  }
}

// `lag` is the part of a turn by which a place is behind the planet.
function trail(lag, shortness) {
  var light = max(1 - mod(lag, 1) * shortness, 0)
  return light * light * light
}

export function render(index) {
  var angle = index / pixelCount
  var a = trail(angles[0] - angle, 3.5), b = trail(angles[1] + angle, 3.5), c = trail(angles[2] - angle, 3.5)
  if (hasPalette()) paintRgb(a, b, c)
  else rgb(a + c * 0.1, a * 0.08 + b * 0.8, b * 0.3 + c)
}

// Each planet draws its own track round the sun, and the track never quite fades.
export function render2D(index, x, y) {
  if (isRing) return render(index)
  var out = hypot(x - 0.5, y - 0.5), i = (out > 0.27) + (out > 0.41)
  if (out < 0.13) return hsv(0.1, 0.9, (0.13 - out) * 16)
  var track = clamp(1.4 - abs(out - RADII[i]) * 26, 0, 1)
  var planet = max(1 - ((x - xs[i]) * (x - xs[i]) + (y - ys[i]) * (y - ys[i])) * 110, 0)
  var light = planet * 1.5 + track * (0.012 + 0.5 * trail(angles[i] - atan2(y - 0.5, x - 0.5) / PI2, 1.1))
  if (hasPalette()) paintColor(i, 1 - planet * 0.5, light)
  else hsv(HUES[i], 1 - planet * 0.5, light)
}
