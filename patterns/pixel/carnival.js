// Bulbs that chase one way, through colours that slide the other.

var chase, slide

export function beforeRender(delta) {
  chase = time(0.012)
  slide = time(0.15)
}

export function render(index) {
  var bulb = triangle(index / 6 - chase)
  hsv(floor((index / pixelCount + slide) * 5) / 5, 1, pow(bulb, 3))
}
