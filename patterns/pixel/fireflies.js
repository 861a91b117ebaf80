// A few fireflies wander over dark grass, and blink.

var FLIES = 5, hue = 0.2, speed = 1, xs = array(FLIES), ys = array(FLIES), lights = array(FLIES)
var reach = pixelMapDimensions() ? 0.16 : max(1.5 / pixelCount, 0.025), tightness = 1 / reach

export function hsvPickerColor(h = 0.2, s = 1, v = 1) { hue = h }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

// Each follows two slow waves of its own, and a quick one that makes it flutter.
export function beforeRender(delta) {
  for (var i = 0; i < FLIES; i++) {
    xs[i] = wave(phase((0.31 + i * 0.07) / speed, i) + i * 0.37) * 0.92 + wave(time(0.023 + i * 0.004)) * 0.08
    ys[i] = pixelMapDimensions() ? wave(phase((0.47 - i * 0.05) / speed, i) + i * 0.61) : 0.5
    lights[i] = min(wave(phase((0.03 + i * 0.007) / speed, i) + i * 0.3) * 1.6, 1)
  }
}

export function render2D(index, x, y) {
  var light = 0
  for (var i = 0; i < FLIES; i++) {
    var away = abs(x - xs[i])
    if (away < reach) light = max(light, (1.25 - hypot(away, y - ys[i]) * tightness * 1.25) * lights[i])
  }
  if (hasPalette()) paintHsv(x + y, 1, light * light + y * y * 0.012)
  else hsv(hue + 0.14 - min(light * 3, 1) * 0.16, 1, light * light + y * y * 0.012)
}
