// Bulbs that chase one way, through colours that slide the other.

var speed = 1, colors = 5, chase, slide

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderColors(v = 0.3) { colors = round(mix(2, 12, v)) }

export function beforeRender(delta) {
  chase = phase(0.012 / speed)
  slide = phase(0.15 / speed)
}

function bulb(place, along) { paintHsv(floor((along + slide) * colors) / colors, 1, pow(triangle(place - chase), 3)) }

export function render(index) { bulb(index / 6, index / pixelCount) }

// Diamonds, one inside another, as on a fairground sign.
export function render2D(index, x, y) {
  var out = abs(x - 0.5) + abs(y - 0.5)
  bulb(out * 3.5, out * 0.8)
}
