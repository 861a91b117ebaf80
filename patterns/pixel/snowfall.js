// For a tree: flakes drift down every side of it, on black.

var red = 0.7, green = 0.85, blue = 1, speed = 1, amount = 0.6, fall

export function rgbPickerColor(r = 0.7, g = 0.85, b = 1) { red = r; green = g; blue = b }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderAmount(v = 0.52941) { amount = mix(0.15, 1, v) }

export function beforeRender(delta) { fall = phase(1.4 / speed) * 64 }

// From 0 to 1, and always the same for the same number.
function scatter(number) {
  var part = frac(number * 0.618)
  return frac(part * (part + 1.1) * 83.7)
}

// A lane is a chain of cells that slides down at its own pace. Some cells hold a flake, which trails a little.
// The cells repeat after 16, so the clock wraps unseen.
function flakes(lane, down) {
  var own = scatter(lane + 3), place = down + own * 9 + 200 - fall * (1 + floor(own * 3) / 4)
  if (scatter((place & 15) + own * 50) >= amount) return
  var ahead = frac(place) - 0.8, light = max(1 - (ahead > 0 ? ahead * 7 : ahead * -3.5), 0)
  light *= light
  if (hasPalette()) paintColor(lane + (place & 15), 1, light)
  else rgb(red * light, green * light, blue * light)
}

// A strip stands upright. On a tree the lanes run from the tip to the rim.
var cells = max(pixelCount / 9, 3)
export function render(index) { flakes(0, (1 - index / pixelCount) * cells) }
export function render2D(index, x, y) { flakes(floor(x * 16), y * 2) }
export function render3D(index, x, y, z) { flakes(floor(atan2(z - 0.5, x - 0.5) / PI2 * 36 + 18), y * 3.5) }
