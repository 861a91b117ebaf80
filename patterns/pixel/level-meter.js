// For sound: a bar from green to red shows the loudness. A blue dot alone means that nothing is heard.

var speed = 1, centered = 0, awake = 0, level, peak = 0, dot
// How sharp the edges are: about one LED, and no less than a fortieth of the length.
var SHARP = clamp(pixelMapDimensions() ? sqrt(pixelCount) : pixelCount, 2, 40)

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function toggleCentered(on = false) { centered = on }

// The faintest sound lights the foot of the bar, and puts the dot out.
export function beforeRender(delta) {
  var isHeard = soundLevel() > 0
  awake = clamp(awake + (isHeard ? delta / 40 : -delta / 700), 0, 1)
  level = max(soundLevel(), awake * max(0.08, 1 / SHARP))
  peak = max(peak - delta / 3000 * speed, level)
  dot = 0.1 + 0.8 * wave(phase(0.09 / speed) - 0.25)
}

function meter(along) {
  var height = centered ? abs(along - 0.5) * 2 : along
  var bar = clamp((level - height) * SHARP, 0, 1) * 0.7, mark = max(1 - abs(peak - height) * SHARP, 0) * awake
  var waiting = max(1 - abs(dot - height) * min(SHARP * 0.5, 10), 0) * (1 - awake)
  var lit = max(bar, mark)
  if (hasPalette()) paint(min(height, 0.999), max(lit, waiting * waiting * 0.6))
  else rgb(lit * clamp(height * 3 - 1.1, 0, 1), lit * clamp(2.6 - height * 3, 0, 1), waiting * waiting * 0.6)
}

export function render(index) { meter(index / pixelCount) }
export function render2D(index, x, y) { meter(1 - y) }
