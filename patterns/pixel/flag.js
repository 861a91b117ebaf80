// Three bands of cloth that ripple in the wind.

var colors = [0, 0.05, 0.8, 0.8, 0.8, 0.7, 0.9, 0, 0], speed = 1, upright = true, gust

export function rgbPickerFirst(r = 0, g = 0.05, b = 0.8) { colors.replaceAt(0, r, g, b) }
export function rgbPickerSecond(r = 0.8, g = 0.8, b = 0.7) { colors.replaceAt(3, r, g, b) }
export function rgbPickerThird(r = 0.9, g = 0, b = 0) { colors.replaceAt(6, r, g, b) }
export function toggleUpright(on = true) { upright = on || !pixelMapDimensions() }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) { gust = phase(0.028 / speed) }

// A fold shifts the cloth, the more the further from the pole, and its far side is in shadow.
export function render2D(index, x, y) {
  var fold = x * 1.8 + y * 0.5 - gust, shift = (wave(fold) - 0.5) * (0.05 + x * 0.13)
  var band = clamp(floor(((upright ? x : y) + shift) * 3), 0, 2) * 3, light = 0.2 + 0.8 * wave(fold + 0.25)
  if (hasPalette()) paintColor(band / 3 + 0.5, 1, light)
  else rgb(colors[band] * light, colors[band + 1] * light, colors[band + 2] * light)
}
