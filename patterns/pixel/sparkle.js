// Sharp glints flash on black, and are gone at once.

var red = 1, green = 1, blue = 1, speed = 1, amount = 0.08, clock

export function rgbPickerColor(r = 1, g = 1, b = 1) { red = r; green = g; blue = b }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderAmount(v = 0.42366) { amount = mix(0.01, 0.4, v * v) }

export function beforeRender(delta) { clock = phase(3 / speed) * 1024 }

// From 0 to 1, and always the same for the same number.
function scatter(number) {
  var part = frac(number * 0.618)
  return frac(part * (part + 1.7) * 89.9)
}

// Five times a second each LED draws lots, at a moment of its own. A winner starts bright and dies away.
export function render(index) {
  var turns = clock + scatter(index) * 500, light = 1 - frac(turns)
  if (scatter(floor(turns) + index * 0.377) >= amount) return
  light *= light
  if (hasPalette()) paintColor(turns, 1, light)
  else rgb(red * light, green * light, blue * light)
}
