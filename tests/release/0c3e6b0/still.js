var red = 0, green = 0, blue = 1
export function rgbPickerColor(r, g, b) { red = r; green = g; blue = b }
export function render(index) { index % 3 ? rgb(red, green, blue) : rgb(0, 0, 0) }
