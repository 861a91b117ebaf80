// The sun climbs out of a violet night, and sets again.

var seconds = 30, day, sunX, sunY
setPalette(sunsetPalette)

// From night to noon.
export function inputNumberSeconds(v = 30) { seconds = clamp(v, 1, 16000) }

export function beforeRender(delta) {
  var hour = phase(seconds / 32.768) + 0.12
  day = wave(hour - 0.25)
  sunX = 0.5 - 0.3 * sin(hour * PI2)
  sunY = pixelMapDimensions() ? 1 - day * 0.75 : 0.5
}

// The sky is the warmer the nearer the sun, and the disc is the top of the palette.
export function render2D(index, x, y) {
  var dx = x - sunX, dy = y - sunY, squared = dx * dx + dy * dy
  var warmth = day * 0.45 + 0.55 * max(1 - squared * 2.2, 0) * y + max(0.9 - squared * 28, 0)
  paint(min(warmth, 0.99), 0.35 + day * 0.65)
}
