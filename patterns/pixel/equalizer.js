// Bars jump to a beat of their own, under peaks that sink slowly.

var bars = pixelMapDimensions() ? 8 : clamp(floor(pixelCount / 50), 1, 8), levels = array(bars), peaks = array(bars)
var beats = 120, wait = 0

// In a minute.
export function inputNumberBeats(v) { beats = clamp(v, 30, 300) }

// On each half beat, every bar may get a kick.
export function beforeRender(delta) {
  wait -= delta
  for (var i = 0; i < bars; i++) {
    if (wait < 0) levels[i] = max(levels[i], 0.25 + random(0.72 - i * 0.04))
    levels[i] = max(levels[i] - delta / 800, 0)
    peaks[i] = max(peaks[i] - delta / 4000, levels[i])
  }
  if (wait < 0) wait += 30000 / beats
}

function bar(i, height) {
  if (height < levels[i]) hsv(0.36 - height * 0.42, 1, 0.7)
  else if (abs(height - peaks[i]) < 0.04) hsv(0.55, 0.5, 1)
}

export function render(index) { bar(index / pixelCount * bars, frac(index / pixelCount * bars)) }
export function render2D(index, x, y) { bar(x * bars, 1 - y) }
