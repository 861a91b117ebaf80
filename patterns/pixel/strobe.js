// Flashes. Warning: flashing light can cause seizures in people with photosensitive epilepsy, above all at over 3 a second.

var red = 1, green = 1, blue = 1, rate = 2, length = 0.25, flash

export function rgbPickerColor(r = 1, g = 1, b = 1) { red = r; green = g; blue = b }
// In a second.
export function inputNumberFlashes(v = 2) { rate = clamp(v, 0.1, 50) }
// The part of the time for which it is lit.
export function sliderLength(v = 0.3) { length = mix(0.04, 0.74, v) }

// With a palette, each flash has the next colour.
export function beforeRender(delta) { flash = phase(paletteSize() / rate / 65.536) * paletteSize() }

export function render(index) {
  if (frac(flash) >= length) return
  if (hasPalette()) paintColor(flash)
  else rgb(red, green, blue)
}
