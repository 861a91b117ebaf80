// Patches of sunlight shift under swaying leaves.

var speed = 1, sun = 0.8, swayX, swayY, flutter
setPalette(forestPalette)

export function sliderSpeed(v) { speed = pow(4, 2 * v - 1) }
export function sliderSun(v) { sun = mix(0.4, 1, v) }

export function beforeRender(delta) {
  swayX = wave(time(0.11 / speed)) * 0.8
  swayY = wave(time(0.17 / speed)) * 0.7
  flutter = time(0.05 / speed)
}

// Light gets through where the gaps in three layers of leaves line up.
export function render2D(index, x, y) {
  var upper = wave(x * 2.3 + y * 1.1 + swayX), lower = wave(y * 2.9 - x * 1.7 + swayY + upper * 0.3)
  var gap = upper * lower * (0.55 + 0.45 * wave(x * 6.1 + y * 4.3 + flutter))
  paint(0.1 + upper * 0.1 + gap * sun * 0.79)
}
