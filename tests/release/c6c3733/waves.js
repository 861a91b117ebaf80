var speed = 1, red = 1, green = 1, blue = 1, hue = 0, reversed = 0, t
export function sliderSpeed(v) { speed = v }
export function rgbPickerTint(r, g, b) { red = r; green = g; blue = b }
export function hsvPickerMark(h, s, v) { hue = h }
export function toggleReversed(on) { reversed = on }
export function beforeRender(delta) { t = time(0.01 / speed) }
export function render(index) {
  var level = triangle(t + (reversed ? -index : index) / pixelCount)
  if (index == 0) hsv(hue, 1, 1)
  else rgb(red * level, green * level, blue * level)
}
