// Here and there an LED swells out of the black, and fades again.

var hue = 0.09, saturation = 0.6, value = 1, speed = 1, amount = 0.35, variety = 0, clock

export function hsvPickerColor(h = 0.09, s = 0.6, v = 1) { hue = h; saturation = s; value = v }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderAmount(v = 0.31579) { amount = mix(0.05, 1, v) }
export function sliderVariety(v = 0) { variety = v }

export function beforeRender(delta) { clock = phase(7 / speed) * 256 }

// From 0 to 1, and always the same for the same number.
function scatter(number) {
  var part = frac(number * 0.618)
  return frac(part * (part + 1.3) * 97.3)
}

// Each LED has turns of its own length, and draws lots for each. All repeat after 64, so the clock wraps unseen.
export function render(index) {
  var own = scatter(index), turns = clock * (0.75 + floor(own * 3) / 4) + own * 17
  var lot = scatter((turns & 63) + own * 200), light = triangle(turns)
  if (lot >= amount) return
  if (hasPalette()) paintColor(lot * 997, 1, light * light)
  else hsv(hue + variety * frac(lot * 61), saturation, value * light * light)
}
