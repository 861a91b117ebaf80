// Blobs of colour that fold through one another.

var a, b, c

export function beforeRender(delta) {
  a = time(0.11)
  b = time(0.17)
  c = time(0.43)
}

export function render2D(index, x, y) {
  var level = wave(x * 0.9 + wave(y * 0.6 + a) * 0.6 - b) + wave(y * 0.8 + wave(x * 0.7 - b) * 0.5 + a)
  hsv(level * 0.3 + c, 1, 0.15 + triangle(level) * 0.85)
}
