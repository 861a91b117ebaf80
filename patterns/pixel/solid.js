// One steady colour.

var red = 1, green = 0.6, blue = 0.2

export function rgbPickerColor(r = 1, g = 0.6, b = 0.2) { red = r; green = g; blue = b }

export function render(index) { rgb(red, green, blue) }
