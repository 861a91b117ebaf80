// One colour rises from black to full, and stays.

var red = 1, green = 0.5, blue = 0.15, seconds = 5, risen = 0, light
// Any less, and even 16 bits would not hold the colour.
var FIRST_LIGHT = 1 / 2048

export function rgbPickerColor(r = 1, g = 0.5, b = 0.15) { red = r; green = g; blue = b }
export function inputNumberSeconds(v = 5) { seconds = clamp(v, 0.1, 16000) }

// It is full once the phase has come round. The eye sees the square of that as an even rise, but for a straight start.
export function beforeRender(delta) {
  var now = phase(seconds / 65.536)
  risen = now < risen ? 1 : now
  light = mix(FIRST_LIGHT, 1, risen * mix(risen, 1, 1 / 32))
}

export function render(index) { rgb(red * light, green * light, blue * light) }
