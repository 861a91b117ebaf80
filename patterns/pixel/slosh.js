// For a cube or a matrix: water slops from side to side in a tank.

var speed = 1, level = 0.5, hue = 0.56, tiltX, tiltZ, ripple

export function sliderSpeed(v) { speed = pow(4, 2 * v - 1) }
export function sliderLevel(v) { level = 1 - v }
export function hsvPickerColor(h, s, v) { hue = h }

export function beforeRender(delta) {
  tiltX = (wave(time(0.047 / speed) + 0.15) - 0.5) * 1.5
  tiltZ = wave(time(0.061 / speed)) - 0.5
  ripple = time(0.017 / speed)
}

// The surface is a tilted plane with a ripple on it. It is white with foam, and the water darkens below.
export function render3D(index, x, y, z) {
  var depth = y - level + (x - 0.5) * tiltX + (z - 0.5) * tiltZ + (wave(x * 2 + z - ripple) - 0.5) * 0.09
  hsv(hue + depth * 0.15, 0.35 + depth * 7, min(1 + depth * 14, max(0.9 - depth * 2, 0.15)))
}
