// An eye sweeps from end to end, and leaves a fading trail.

var hue = 0, speed = 1, trail = 0.3, now

export function hsvPickerColor(h = 0, s = 1, v = 1) { hue = h }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderTrail(v = 0.55556) { trail = mix(0.05, 0.5, v) }

export function beforeRender(delta) { now = phase(0.045 / speed) + 0.15 }

// The eye passes each place twice in a round. What counts is how long ago it last did.
export function render2D(index, x, y) {
  var ago = min(mod(now - x / 2, 1), mod(now + x / 2, 1))
  var light = max(1 - ago / trail, 0) * (1 - abs(y - 0.5) * 1.2)
  if (hasPalette()) paint(min(light, 0.999), light * light)
  else hsv(hue + light * light * light * 0.04, 1, light * light * light)
}
