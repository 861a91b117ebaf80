// Drops run down a dark window, each at its own pace.

var hue = 0.58, speed = 1, fall
var lanes = pixelMapDimensions() ? clamp(round(sqrt(pixelCount)), 8, 32) : 1, phases = array(lanes)
phases.mutate(() => random(1))

export function hsvPickerColor(h = 0.58, s = 1, v = 1) { hue = h }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) { fall = phase(0.25 / speed) }

// A drop is bright at its front, and leaves a fading streak.
function streak(along) {
  var front = mod(along, 1) * 2.4 - 1.4
  return front > 0 ? front * front * front : 0
}

function wet(light, along) {
  if (hasPalette()) paintHsv(along, 1.25 - light * 0.5, light + 0.004)
  else hsv(hue, 1.25 - light * 0.8, light + 0.004)
}

export function render(index) {
  var along = index / pixelCount
  wet(max(streak(along * 2 - fall * 15), streak(along * 3.3 - fall * 14) * 0.45), along)
}

export function render2D(index, x, y) {
  var own = phases[x * lanes]
  wet(streak(y * 0.6 - fall * (7 + floor(own * 9)) + own * 53) * (0.3 + own * 0.7), own * 53)
}
