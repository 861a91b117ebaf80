// Warm lights that each swell and fade in their own time.

var phases = array(pixelCount), hue = 0.07, saturation = 0.85, speed = 1, now
phases.mutate(() => random(1))

export function hsvPickerColor(h = 0.07, s = 0.85, v = 1) { hue = h; saturation = s }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) { now = phase(0.5 / speed) }

export function render(index) {
  // A whole number of swells in each turn of the clock, so that nothing jumps as it wraps.
  var own = phases[index], swells = 4 + floor(own * 9)
  var light = wave(now * swells + own * 97)
  if (hasPalette()) paintColor(index, 1, light * light * light)
  else hsv(hue, saturation, light * light * light)
}
