// A flight down a chequered shaft that sways.

var speed = 1, travel, hue, aimX, aimY

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) {
  travel = phase(0.025 / speed)
  hue = time(0.3)
  aimX = 0.35 + 0.3 * wave(phase(0.13 / speed))
  aimY = pixelMapDimensions() ? 0.35 + 0.3 * wave(phase(0.19 / speed)) : 0.5
}

// The nearer a place is to the middle, the further down the shaft it is, and the darker.
export function render2D(index, x, y) {
  var across = abs(x - aimX), up = abs(y - aimY), out = max(across, up), depth = 1 / (out + 0.22)
  var tile = wave(depth + travel + (across > up) * 0.5)
  paintHsv(hue + depth * 0.09, 1, tile * tile * min(out * 2.5, 1))
}
