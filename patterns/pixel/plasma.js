// Blobs of colour that fold through one another.

var speed = 1, size = 1, a, b, c

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderDetail(v = 0.23077) { size = mix(0.4, 3, v) }

export function beforeRender(delta) {
  a = phase(0.11 / speed)
  b = phase(0.17 / speed)
  c = phase(0.43 / speed)
}

// Each of two waves is bent by another that runs across it.
export function render2D(index, x, y) {
  var u = x * size, v = y * size
  var level = wave(u + wave(v * 0.6 + a) * 0.6 - b) + wave(v + wave(u * 0.7 - b) * 0.5 + a)
  paintHsv(level * 0.3 + c, 1, 0.15 + triangle(level) * 0.85)
}
