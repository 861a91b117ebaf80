// Scrolls text. text.rs gives the LEDs across, the letters' height, each row's bit and each column's dots.

// It begins at the left edge, and afterwards comes in from the right. With no speed it stands in the middle.
var offset = 0, first, pace = 1.5, hue = 0, saturation = 0, value = 1

export function sliderSpeed(v = 0.5) {
  pace = 3 * v
  if (v == 0) offset = (columns.length - across) / 2
}

export function hsvPickerColor(h = 0, s = 0, v = 1) { hue = h; saturation = s; value = v }

export function beforeRender(delta) {
  first = floor(offset)
  offset += delta / 1000 * pace * height
  if (offset >= columns.length) offset -= columns.length + across
}

export function render2D(index, x, y) {
  var dot = columns[first + round(x * (across - 1))] & rows[round(y * (rows.length - 1))]
  coverIf(dot)
  if (dot) hsv(hue, saturation, value)
}
