// Long swells roll past, and break into foam where they meet.

var speed = 1, storm = 0.8, swell, chop, tide
setPalette(oceanPalette)

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderStorm(v = 0.66667) { storm = mix(0.4, 1, v) }

export function beforeRender(delta) {
  swell = phase(0.09 / speed)
  chop = phase(0.053 / speed)
  tide = phase(0.31 / speed)
}

export function render2D(index, x, y) {
  var long = wave(x * 1.6 + y * 1.2 - swell + wave(y * 0.7 - x * 0.4 + tide) * 0.4)
  var short = wave(x * 4.3 - y * 2.9 + chop + long * 0.4)
  paint(0.12 + (long * 0.3 + long * long * short * 0.57) * storm)
}
