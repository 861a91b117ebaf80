// Each new colour sweeps over the last, from another side.

var speed = 1, progress = 0.3, old = hasPalette() ? -1 : 0.62, hue = 0.08, alongX = 1, alongY = 0

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) {
  progress += delta / 2200 * speed
  if (progress < 1) return
  progress = 0
  old = hue
  // Steps of the golden angle never come back to a hue. With a palette, `hue` is a colour's number.
  hue = hasPalette() ? (hue + 1) % paletteSize() : mod(hue + 0.382, 1)
  var angle = pixelMapDimensions() ? random(PI2) : (alongX > 0) * PI
  alongX = cos(angle)
  alongY = sin(angle)
}

function shade(color, saturation, value) { hasPalette() ? paintColor(color, saturation, value) : hsv(color, saturation, value) }

// The edge is white, and pushes a shadow before it.
export function render2D(index, x, y) {
  var behind = (progress - 0.5) * 1.7 - (x - 0.5) * alongX - (y - 0.5) * alongY
  if (behind > 0) shade(hue, 0.3 + behind * 7, max(1 - behind * 2, 0.5))
  else shade(old, 1, min(-behind * 3, 0.5))
}
