// For a ring or a matrix: three planets go round, each in its own time.

var speed = 1, inner, middle, outer

export function sliderSpeed(v) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) {
  inner = time(0.037 / speed)
  middle = 1 - time(0.061 / speed)
  outer = time(0.097 / speed) + 0.4
}

// `lag` is the part of a turn by which a place is behind the planet.
function planet(lag) {
  var light = max(1 - mod(lag, 1) * 3.5, 0)
  return light * light * light
}

function sky(a, b, c, sun) { rgb(a + b * 0.05 + c * 0.6 + sun, a * 0.3 + b * 0.7 + sun * 0.5, b * 0.5 + c) }

export function render(index) {
  var angle = index / pixelCount
  sky(planet(inner - angle), planet(angle - middle), planet(outer - angle), 0)
}

// On a matrix each has a track of its own, round a sun. A ring is all three tracks.
export function render2D(index, x, y) {
  var angle = atan2(y - 0.5, x - 0.5) / PI2, out = hypot(x - 0.5, y - 0.5), isRim = abs(out - 0.5) < 0.002
  sky(planet(inner - angle) * max(1 - abs(out - 0.2) * 12, isRim), planet(angle - middle) * max(1 - abs(out - 0.33) * 12, isRim),
    planet(outer - angle) * max(1 - abs(out - 0.46) * 12, isRim), max(1.2 - out * 11, 0))
}
