// All the LEDs pass slowly from one colour to another, and back; or round a palette.

var first = [1, 0.25, 0], second = [0, 0.1, 1], seconds = 10, turn, red, green, blue

export function rgbPickerFirst(r = 1, g = 0.25, b = 0) { first.replace(r, g, b) }
export function rgbPickerSecond(r = 0, g = 0.1, b = 1) { second.replace(r, g, b) }
// The time for each way.
export function inputNumberSeconds(v = 10) { seconds = clamp(v, 0.1, 16000) }

export function beforeRender(delta) {
  turn = phase(hasPalette() ? seconds / 65.536 * paletteSize() : seconds / 32.768)
  var part = wave(turn - 0.25)
  red = mix(first[0], second[0], part)
  green = mix(first[1], second[1], part)
  blue = mix(first[2], second[2], part)
}

export function render(index) { hasPalette() ? paintHsv(turn, 1, 1) : rgb(red, green, blue) }
