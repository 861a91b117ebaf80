// For waking: from the faintest red through amber to a warm white, which stays.

var seconds = 6, day = 0

// From first light to white.
export function inputNumberSeconds(v = 6) { seconds = clamp(v, 1, 16000) }

// The day is full once the phase has come round.
export function beforeRender(delta) {
  var now = phase(seconds / 65.536)
  day = now < day ? 1 : now
}

// The light spreads from the middle.
export function render(index) {
  var risen = max(day - (1 - day) * 0.3 * abs(index / pixelCount - 0.5), 0), light = risen * risen
  if (hasPalette()) paint(min(risen, 0.999), risen)
  else rgb(light + 1 / 255, 0.5 * light * risen, 0.16 * light * light * risen)
}
