// Rings that spread from where a drop falls.

var speed = 1, hue = 0.62, age = 1, dropX, dropY, strength

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function hsvPickerColor(h = 0.62, s = 1, v = 1) { hue = h }

export function beforeRender(delta) {
  age += delta / 2600 * speed
  if (age >= 1) {
    age = 0.05
    dropX = 0.2 + random(0.6)
    dropY = 0.35 + random(0.3)
  }
  strength = 1 - age * age
}

// The water is still until the first ring gets there.
export function render2D(index, x, y) {
  var behind = age * 1.2 - hypot(x - dropX, y - dropY)
  var crest = behind > 0 ? wave(behind * 4 - 0.25) * strength : 0
  if (hasPalette()) paint(min(crest, 0.999), 0.02 + crest * crest)
  else hsv(hue - crest * 0.12, 1 - crest * 0.3, 0.02 + crest * crest)
}
