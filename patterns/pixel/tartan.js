// Bands of colour slide across one another, like a weave.

var speed = 1, bands = 2, warp, weft

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderBands(v = 0.25) { bands = mix(1, 5, v) }

// The colours of the threads, in the order that they repeat.
var reds = [0.5, 0.5, 0, 0, 0.6, 0, 0, 0.5], greens = [0, 0, 0.1, 0.1, 0.4, 0, 0, 0], blues = [0, 0, 0.01, 0.01, 0.02, 0.2, 0.2, 0]

export function beforeRender(delta) {
  warp = phase(0.073 / speed)
  weft = phase(0.117 / speed)
}

// Where two threads cross, their light adds up.
function cross(one, other) {
  var a = mod(one, 1) * 8, b = mod(other, 1) * 8
  if (hasPalette()) paintRgb(reds[a] + reds[b], (greens[a] + greens[b]) * 2, (blues[a] + blues[b]) * 2.5)
  else rgb(reds[a] + reds[b], greens[a] + greens[b], blues[a] + blues[b])
}

export function render(index) { cross(index / pixelCount * bands + warp, index / pixelCount * bands * 0.7 - weft) }
export function render2D(index, x, y) { cross(x * bands * 0.94 + warp, y * bands * 0.94 - weft) }
