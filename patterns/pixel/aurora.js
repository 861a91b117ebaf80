// Green and violet curtains that drift and shimmer.

var speed = 1, hue = 0.34, drift, shimmer

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function hsvPickerColor(h = 0.34, s = 1, v = 1) { hue = h }

export function beforeRender(delta) {
  drift = phase(0.37 / speed)
  shimmer = phase(0.07 / speed)
}

// A curtain is brightest at its hem, and turns violet as it thins above.
export function render2D(index, x, y) {
  var hem = 0.45 + 0.4 * wave(x * 0.8 + drift), above = hem - y
  var fold = 0.25 + 0.75 * wave(x * 3 + wave(x * 1.3 - shimmer) * 0.7 - drift * 2)
  var light = clamp(min(1 + above * 5, 1 - above * 1.1), 0, 1) * fold
  paintHsv(hue + max(above, 0) * 0.65, 0.95, light * light)
}
