// Red and white stripes that turn like a barber's pole.

var first = [1, 0, 0], second = [0.7, 0.7, 0.6], speed = 1, stripes = pixelMapDimensions() ? 2 : clamp(pixelCount / 20, 3, 40), turn

export function rgbPickerFirst(r = 1, g = 0, b = 0) { first.replace(r, g, b) }
export function rgbPickerSecond(r = 0.7, g = 0.7, b = 0.6) { second.replace(r, g, b) }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) { turn = phase(0.03 * paletteSize() / speed) * paletteSize() }

// The edges are soft, so that they glide from one LED to the next. The pole is round, and darker at its sides.
export function render2D(index, x, y) {
  var place = (x + y) * stripes - turn, part = clamp(triangle(place) * 6 - 3, 0, 1), shade = 1 - abs(y - 0.5) * 1.5
  if (hasPalette()) paintColor(place * 2, 1, shade * min(triangle(place * 2) * 4, 1))
  else rgb(mix(first[0], second[0], part) * shade, mix(first[1], second[1], part) * shade, mix(first[2], second[2], part) * shade)
}
