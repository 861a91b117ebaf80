// For a star: light gathers in the middle, and bursts out along the arms.

var speed = 1, age, front, core
setPalette(nebulaPalette)

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

// For the first third of its time a shell falls inward. Then it flies out, and cools.
export function beforeRender(delta) {
  age = mod(phase(0.06 / speed) + 0.4, 1) * 3 - 1
  front = age < 0 ? -age : sqrt(age) * 0.95
  core = max(1 - abs(age) * 2.5, 0)
}

export function render2D(index, x, y) {
  var out = hypot(x - 0.5, y - 0.5) * 1.8, behind = front - out, spark = wave(index * index * 0.137 + age * 2)
  var shell = max(1 - abs(behind) * 5, 0) * (age < 0 ? 0.45 : 1 - age * (0.45 - spark * 0.35))
  var dust = age > 0 && behind > 0 ? spark * (2 - age) * 0.3 : 0.1
  paint(min(max(shell, dust) + core * max(1 - out * 1.5, 0), 0.99))
}
