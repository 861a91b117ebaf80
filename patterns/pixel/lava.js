// Blobs of wax rise, sink and merge, as in a lava lamp.

var speed = 1, size = 1, x0, y0, x1, y1, x2, y2, squeeze = pixelMapDimensions() ? 1 : 0.35
setPalette(lavaPalette)

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderSize(v = 0.44444) { size = mix(0.6, 1.5, v) }

function drift(number, interval, from) { return 0.1 + 0.8 * wave(phase(interval / speed, number) + from) }

export function beforeRender(delta) {
  x0 = drift(0, 0.41, 0.1), y0 = mix(0.5, drift(1, 0.17, 0), squeeze)
  x1 = drift(2, 0.29, 0.6), y1 = mix(0.5, drift(3, 0.23, 0.3), squeeze)
  x2 = drift(4, 0.53, 0.4), y2 = mix(0.5, drift(5, 0.19, 0.7), squeeze)
}

// Each blob adds to a field, so two that come near flow together.
function blob(dx, dy, tightness) {
  var near = max(1 - (dx * dx + dy * dy) * tightness, 0)
  return near * near
}

export function render2D(index, x, y) {
  var field = blob(x - x0, y - y0, 7) + blob(x - x1, y - y1, 11) + blob(x - x2, y - y2, 16)
  paint(min(0.22 + field * size * 0.75, 0.99))
}
