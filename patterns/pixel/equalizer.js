// Bars jump to the sound, or in silence to a beat of their own, under peaks that sink slowly.

var bars = pixelMapDimensions() ? 8 : clamp(floor(pixelCount / 50), 1, 8), levels = array(bars), peaks = array(bars)
var beats = 120, wait = 0, awake = 0, edges = array(bars + 1)
edges.mutate((_, i) => 50 * pow(190, i / bars))

// In a minute.
export function inputNumberBeats(v = 120) { beats = clamp(v, 30, 300) }

// `awake` goes to 1 while there is sound. Without it, every bar may get a kick on each half beat.
export function beforeRender(delta) {
  awake = soundLevel() > 0 ? 1 : max(awake - delta / 3000, 0)
  wait -= delta
  for (var i = 0; i < bars; i++) {
    if (wait < 0) levels[i] = max(levels[i], (0.25 + random(0.72 - i * 0.04)) * (1 - awake))
    var heard = soundBand(edges[i], edges[i + 1])
    levels[i] = max(levels[i] - delta / 800 * (1 + awake), bars > 1 ? heard * heard * 0.95 : soundLevel())
    peaks[i] = max(peaks[i] - delta / 4000, levels[i])
  }
  if (wait < 0) wait += 30000 / beats
}

function bar(i, height) {
  if (height < levels[i]) hasPalette() ? paint(height, 0.7) : hsv(0.36 - height * 0.42, 1, 0.7)
  else if (abs(height - peaks[i]) < 0.04) hsv(0.55, 0.5, 1)
}

export function render(index) { bar(index / pixelCount * bars, frac(index / pixelCount * bars)) }
export function render2D(index, x, y) { bar(x * bars, 1 - y) }
