// Groups of lit LEDs run along the wire, with black between them.

var red = 1, green = 0.3, blue = 0, speed = 1, lit = 3, gap = 7, period, lap = 0, laps = 0, travel

export function rgbPickerColor(r = 1, g = 0.3, b = 0) { red = r; green = g; blue = b }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function inputNumberLength(leds = 3) { lit = clamp(round(leds), 1, 4096) }
export function inputNumberGap(leds = 7) { gap = clamp(round(leds), 1, 4096) }

// At the usual speed it moves 12 LEDs a second.
export function beforeRender(delta) {
  var before = lap
  period = lit + gap
  lap = phase(period / 786 / speed)
  if (lap < before) laps = (laps + 1) % paletteSize()
  travel = lap * period
}

// The LEDs at a group's ends are partly lit, so that it glides. With a palette, each group has the next colour.
export function render(index) {
  var along = index + period + 1 - travel, place = along % period, light = clamp(min(place, lit + 1 - place), 0, 1)
  light *= light
  if (hasPalette()) paintColor((along - place) / period - laps + 0.5, 1, light)
  else rgb(red * light, green * light, blue * light)
}
