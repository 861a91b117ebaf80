// For sound: the last few seconds flow by. A matrix has the bass at its foot; on a strip, bass is red and treble blue.

var IS_STRIP = !pixelMapDimensions(), BANDS = IS_STRIP ? 3 : pixelCount >= 1024 ? 24 : 16
var STEPS = IS_STRIP ? clamp(pixelCount, 8, 150) : pixelCount >= 1024 ? 48 : 16
var history = array(STEPS * BANDS), edges = array(BANDS + 1), newest = 0, due = STEPS, swell = 0, speed = 1, gain = 1, awake = 0
edges.mutate((_, band) => 50 * pow(190, band / BANDS))
setPalette(sunsetPalette)

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderGain(v = 0.5) { gain = pow(2, 2 * v - 1) }

// `history` is a ring of columns, each with a level for every band. In silence, a slow wave is written in it.
export function beforeRender(delta) {
  awake = clamp(awake + (soundLevel() > 0 ? delta / 200 : -delta / 2000), 0, 1)
  for (due += min(delta / 1600 * speed, 1) * STEPS * (0.5 + 0.5 * awake); due >= 1; due--) {
    newest = (newest + STEPS - 1) % STEPS
    swell = frac(swell + 0.9 / STEPS)
    for (var band = 0; band < BANDS; band++) {
      var resting = 0.15 + 0.5 * wave(band / BANDS + wave(swell) * 0.6)
      history[newest * BANDS + band] = min(mix(resting, soundBand(edges[band], edges[band + 1]), awake) * gain, 0.999)
    }
  }
}

function column(age) {
  var step = newest + floor(age * STEPS)
  return (step < STEPS ? step : step - STEPS) * BANDS
}

export function render(index) {
  var at = column(index / pixelCount), bass = history[at], middle = history[at + 1], treble = history[at + 2]
  bass *= bass, middle *= middle, treble *= treble
  // Taking away what all three share keeps the colours deep.
  var shared = min(bass, min(middle, treble)) * 0.7
  paintRgb((bass - shared) * bass, (middle - shared) * middle * 0.6, (treble - shared) * treble)
}

export function render2D(index, x, y) {
  var level = history[column(0.999 - x * 0.999) + floor((0.999 - y * 0.999) * BANDS)]
  paint(level, level * level * 1.5)
}
