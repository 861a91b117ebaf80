// For a cube: sheets of light sweep through it, as they slowly tumble.

var speed = 1, thinness = 5, alongX, alongY, alongZ, travel

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderThickness(v = 0.66667) { thinness = mix(10, 2.5, v) }

// The direction that the sheets face wanders over a sphere.
export function beforeRender(delta) {
  var around = phase(0.37 / speed) * PI2 + 0.6, tilt = (wave(phase(0.23 / speed)) - 0.5) * 2
  alongX = cos(around) * cos(tilt)
  alongY = sin(around) * cos(tilt)
  alongZ = sin(tilt)
  travel = phase(0.14 / speed) * 5
}

// Five sheets follow one another, each with its own hue.
export function render3D(index, x, y, z) {
  var place = (x * alongX + y * alongY + z * alongZ) * 1.7 + travel, light = max(1 - abs(mod(place, 1) - 0.5) * thinness, 0)
  paintHsv(floor(place) / 5, 1.4 - light * 0.6, light * light)
}
