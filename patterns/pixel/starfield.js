// Stars stream out from the middle, as from the bow of a spaceship.

var RAYS = clamp(floor(sqrt(pixelCount)), 8, 48), speed = 1, travel, phases = array(RAYS)
phases.mutate(() => random(1))

export function sliderSpeed(v) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) { travel = time(0.2 / speed) }

// A star gathers speed and light as it comes near.
function star(ray, out) {
  var own = phases[ray], front = mod(sqrt(out) * 0.9 - travel * (4 + floor(own * 5)) + own * 31, 1) * 5 - 4
  return front > 0 ? front * front * (0.15 + out) : 0
}

function shine(ray, light) { hsv(0.55 + phases[ray] * 0.2, 0.75 - light * 0.6, light) }

export function render(index) {
  var from = index / pixelCount - 0.5, ray = (from > 0) * 2, out = abs(from) * 2
  shine(ray, max(star(ray, out), star(ray + 1, out) * 0.5))
}

export function render2D(index, x, y) {
  var ray = mod(atan2(y - 0.5, x - 0.5) / PI2, 1) * RAYS
  shine(ray, star(ray, hypot(x - 0.5, y - 0.5) * 1.6))
}
