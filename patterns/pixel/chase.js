// Groups of lit LEDs run along the wire, with black between them.

var red = 1, green = 0.3, blue = 0, speed = 1, lit = 3, gap = 7, period, travel

export function rgbPickerColor(r = 1, g = 0.3, b = 0) { red = r; green = g; blue = b }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function inputNumberLength(leds = 3) { lit = clamp(round(leds), 1, 4096) }
export function inputNumberGap(leds = 7) { gap = clamp(round(leds), 1, 4096) }

// At the usual speed it moves 12 LEDs a second.
export function beforeRender(delta) {
  period = lit + gap
  travel = time(period / 786 / speed) * period
}

// The LEDs at a group's ends are partly lit, so that it glides.
export function render(index) {
  var place = (index + period + 1 - travel) % period, light = clamp(min(place, lit + 1 - place), 0, 1)
  light *= light
  rgb(red * light, green * light, blue * light)
}
