// One steady colour.

var red = 1, green = 0.6, blue = 0.2

export function rgbPickerColor(r, g, b) { red = r; green = g; blue = b }

export function render(index) { rgb(red, green, blue) }
