// One colour shades into another. It stands still unless it has a speed.

var red = 1, green = 0.1, blue = 0.01, toRed = 0.1, toGreen = 0.01, toBlue = 1
var interval = 0, isUpright = has3DMap(), shift = 0, step = 1 / max(pixelCount - 1, 1)

export function rgbPickerFirst(r = 1, g = 0.1, b = 0.01) { red = r; green = g; blue = b }
export function rgbPickerSecond(r = 0.1, g = 0.01, b = 1) { toRed = r; toGreen = g; toBlue = b }
export function sliderSpeed(v = 0) { interval = v > 0 ? 0.03 / max(v, 0.01) : 0 }
export function toggleUpright(v) { isUpright = v }

// With no interval, a phase stays where it is.
export function beforeRender(delta) { shift = phase(interval) }

// The eye sees a little light as much, so each colour leaves its end gently.
function shade(along) {
  var part = triangle(along / 2 - shift)
  if (hasPalette()) return paint(min(part, 0.999))
  part = part * part * (3 - 2 * part)
  rgb(mix(red, toRed, part), mix(green, toGreen, part), mix(blue, toBlue, part))
}

export function render(index) { shade(index * step) }
export function render2D(index, x, y) { shade(isUpright ? 1 - y : x) }
