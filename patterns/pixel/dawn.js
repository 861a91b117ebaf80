// For waking: from the faintest red through amber to a warm white, which stays.

var seconds = 6, elapsed = 0, spareMs = 0, day

// From first light to white.
export function inputNumberSeconds(v = 6) { seconds = clamp(v, 1, 16000) }

// Whole seconds are counted apart, so that a long dawn does not drift.
export function beforeRender(delta) {
  spareMs += delta
  if (spareMs >= 1000) {
    spareMs -= 1000
    elapsed = min(elapsed + 1, seconds)
  }
  day = min((elapsed + spareMs / 1000) / seconds, 1)
}

// The light spreads from the middle.
export function render(index) {
  var risen = max(day - (1 - day) * 0.3 * abs(index / pixelCount - 0.5), 0), light = risen * risen
  rgb(light + 1 / 255, 0.5 * light * risen, 0.16 * light * light * risen)
}
