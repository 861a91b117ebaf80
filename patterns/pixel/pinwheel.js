// For a ring or a matrix: curved blades of colour spin about the middle.

var speed = 1, blades = 3, twist = 1.2, turn, hue

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderBlades(v = 0.29) { blades = round(mix(1, 8, v)) }
export function sliderTwist(v = 0.65) { twist = mix(-4, 4, v) }

export function beforeRender(delta) {
  turn = phase(0.06 / speed)
  hue = time(0.4)
}

// A blade has a sharp edge and a soft one, and a hue of its own.
function blade(angle) {
  var place = mod(angle - turn, 1) * blades, light = frac(place)
  paintHsv(hue + floor(place) / blades, 1, light * light * min((1 - light) * 12, 1))
}

export function render(index) { blade(index / pixelCount) }
export function render2D(index, x, y) { blade(atan2(y - 0.5, x - 0.5) / PI2 + hypot(x - 0.5, y - 0.5) * twist * 0.5) }
