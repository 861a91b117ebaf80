// Red, green and blue ribbons weave, and mix where they cross.

var speed = 1, thinness = 4.5, a, b, c

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderWidth(v = 0.64286) { thinness = mix(9, 2, v) }

export function beforeRender(delta) {
  a = phase(0.07 / speed)
  b = phase(0.053 / speed)
  c = phase(0.11 / speed)
}

// A strip sees each ribbon where that passes the middle.
function ribbon(y, height) {
  var near = max(1 - abs(y - height) * thinness, 0)
  return near * near
}

export function render2D(index, x, y) {
  paintRgb(ribbon(y, wave(x * 0.8 + a)), ribbon(y, wave(x * 0.55 - b)), ribbon(y, wave(x * 1.1 + c + 0.3)))
}
