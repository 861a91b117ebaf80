// For sound: the spectrum, from bass to treble, as glowing bands on a strip and as bars on a matrix.

var BANDS = pixelMapDimensions() ? (pixelCount >= 1024 ? 32 : pixelCount >= 200 ? 16 : 8) : clamp(floor(pixelCount / 4), 3, 32)
var levels = array(BANDS + 1), edges = array(BANDS + 1), gain = 1, mirror = 0, awake = 0
edges.mutate((_, band) => 50 * pow(190, band / BANDS))
setPalette(rainbowPalette)

export function sliderGain(v = 0.5) { gain = pow(2, 2 * v - 1) }
export function toggleMirror(on = false) { mirror = on }

// `awake` goes to 1 while there is sound. In silence, a low swell rolls through the bands.
export function beforeRender(delta) {
  awake = clamp(awake + (soundLevel() > 0 ? delta / 200 : -delta / 2000), 0, 1)
  for (var band = 0; band < BANDS; band++) {
    var resting = 0.2 + 0.35 * wave(band / BANDS * 1.5 - time(0.08))
    levels[band] = min(mix(resting, soundBand(edges[band], edges[band + 1]), awake) * gain, 1)
  }
  levels[BANDS] = levels[BANDS - 1]
}

// With `mirror`, the bass is in the middle.
function pitchAt(along) { return mirror ? abs(along - 0.5) * 1.999 : along }

export function render(index) {
  var pitch = pitchAt(index / pixelCount), band = pitch * BANDS
  var level = mix(levels[band], levels[band + 1], frac(band))
  paint(pitch * 0.85, 0.004 + level * level * level)
}

// A bar is brightest at its top.
export function render2D(index, x, y) {
  var pitch = pitchAt(x), below = levels[pitch * BANDS] - (1 - y)
  if (below > -0.06) paint(pitch * 0.85, min(1 + below * 16, max(1 - below * 2.5, 0.2)))
}
