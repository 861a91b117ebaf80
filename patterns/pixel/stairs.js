// Steps light up one after another, from either end, and stay lit.

var red = 1, green = 0.55, blue = 0.18, steps = 12, seconds = 2.5, isFromTop = 0, done = 0

export function rgbPickerColor(r = 1, g = 0.55, b = 0.18) { red = r; green = g; blue = b }
export function inputNumberSteps(count = 12) { steps = clamp(round(count), 1, 4096) }
// Until all are lit.
export function inputNumberSeconds(v = 2.5) { seconds = clamp(v, 0.1, 16000) }
export function toggleFromTop(on = false) { isFromTop = on }

// It is done once the phase has come round.
export function beforeRender(delta) {
  var now = phase(seconds / 65.536)
  done = now < done ? 1 : now
}

// Each step fades in while the next two begin.
function tread(up) {
  var step = min(floor(up * steps), steps - 1), turn = isFromTop ? steps - 1 - step : step
  var light = clamp((done * (steps + 2) - turn) / 3, 0, 1)
  light *= light
  if (hasPalette()) paint((step + 0.5) / steps, light)
  else rgb(red * light, green * light, blue * light)
}

export function render(index) { tread((index + 0.5) / pixelCount) }
export function render2D(index, x, y) { pixelCount < 64 ? render(index) : tread(1 - y) }
