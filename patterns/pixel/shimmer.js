// For sound: a wash of colour swells with the bass, and the cymbals scatter white glints over it.

var speed = 1, amount = 0.2, awake = 0, drift = 0, clock, wash, glints, glintLight
setPalette(nebulaPalette)

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderGlints(v = 0.5) { amount = v * 0.4 }

// In silence the wash is low, and the glints are few and faint.
export function beforeRender(delta) {
  awake = clamp(awake + (soundLevel() > 0 ? delta / 200 : -delta / 2000), 0, 1)
  var bass = soundBand(40, 170), treble = soundBand(4000, 9000)
  drift = frac(drift + delta / 9000 * speed * (1 + bass * 3))
  clock = time(2) * 1024
  wash = mix(0.4, 0.22 + bass * 0.45, awake)
  glints = amount * mix(0.05, treble * treble * treble, awake)
  glintLight = mix(0.3, 1, awake)
}

// From 0 to 1, and always the same for the same number.
function scatter(number) {
  var part = frac(number * 0.618)
  return frac(part * (part + 1.7) * 89.9)
}

// Eight times a second each LED draws lots, at a moment of its own.
export function render2D(index, x, y) {
  var turns = clock + scatter(index) * 500, glint = (1 - frac(turns) * 0.8) * glintLight
  if (scatter(floor(turns) + index * 0.377) < glints) return rgb(glint, glint, glint)
  paint(wash * (0.3 + 0.35 * (wave(x * 1.5 - drift * 2 + wave(y * 0.6 + drift) * 0.4) + wave(x * 0.7 + y + drift))))
}
