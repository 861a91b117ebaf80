// Rings that spread from where a drop falls.

var age = 1, dropX, dropY, strength

export function beforeRender(delta) {
  age += delta / 2600
  if (age >= 1) {
    age = 0
    dropX = 0.2 + random(0.6)
    dropY = 0.35 + random(0.3)
  }
  strength = 1 - age
}

export function render2D(index, x, y) {
  var behind = age * 1.2 - hypot(x - dropX, y - dropY)
  var crest = behind > 0 ? wave(behind * 4 - 0.25) * strength : 0
  hsv(0.62 - crest * 0.12, 1 - crest * 0.3, 0.02 + crest * crest)
}
