// For a cube or a matrix: water slops from side to side in a tank, or follows gravity with an accelerometer.

var speed = 1, level = 0.5, hue = 0.56, tiltX, tiltZ, ripple
// The way down as the water feels it, in the map's x, y and z, and how fast that is changing.
var down = [0, 1, 0], swing = array(3), tiltY = 1, middle

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderLevel(v = 0.5) { level = 1 - v }
export function hsvPickerColor(h = 0.56, s = 1, v = 1) { hue = h }

// The water is drawn to gravity as by a spring, so it overshoots and settles. At rest, an axis that points up reads 0.02.
function follow(axis, pull, seconds) {
  swing[axis] += ((pull * 50 - down[axis]) * 50 - swing[axis] * 3) * seconds
  down[axis] += swing[axis] * seconds
}

export function beforeRender(delta) {
  tiltX = (wave(phase(0.047 / speed) + 0.15) - 0.5) * 1.5
  tiltZ = wave(phase(0.061 / speed)) - 0.5
  ripple = phase(0.017 / speed)
  middle = level
  if (!accelerometer[0] && !accelerometer[1] && !accelerometer[2] && tiltY == 1) return
  var seconds = min(delta / 1000 * speed, 0.1)
  follow(0, -accelerometer[0], seconds)
  follow(1, accelerometer[1], seconds)
  follow(2, accelerometer[2], seconds)
  tiltX = down[0], tiltY = down[1], tiltZ = down[2]
  middle = level + (tiltY - 1) / 2
}

// The surface is a tilted plane with a ripple on it. It is white with foam, and the water darkens below.
export function render3D(index, x, y, z) {
  var depth = y * tiltY - middle + (x - 0.5) * tiltX + (z - 0.5) * tiltZ + (wave(x * 2 + z - ripple) - 0.5) * 0.09
  var light = min(1 + depth * 14, max(0.9 - depth * 2, 0.15))
  if (hasPalette()) paint(clamp(0.9 - depth * 1.5, 0.2, 0.999), light)
  else hsv(hue + depth * 0.15, 0.35 + depth * 7, light)
}
