// For a cube: two strands wind round each other as they turn.

var speed = 1, turns = 1, turn, hue, isDeep = has3DMap()

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderTurns(v = 0.23077) { turns = mix(0.4, 3, v) }

export function beforeRender(delta) {
  turn = phase(0.05 / speed)
  hue = time(0.6)
}

// In a cube a strand has a depth. On flat LEDs it is dimmer while it is behind.
function strand(dy, dz, front) {
  var near = max(1 - (dy * dy + (isDeep ? dz * dz : 0)) * 16, 0)
  return near * near * (isDeep ? 1 : 0.6 - front * 1.4)
}

export function render3D(index, x, y, z) {
  var angle = x * turns - turn, up = (wave(angle) - 0.5) * 0.7, back = (wave(angle + 0.25) - 0.5) * 0.7
  var one = strand(y - 0.5 - up, z - 0.5 - back, back), other = strand(y - 0.5 + up, z - 0.5 + back, -back)
  paintHsv(hue + (one > other ? 0 : 0.45), 1, max(one, other))
}
