// For sound: each note has its own colour, which wells up in the middle and flows outward.

var STEPS = 64, shades = array(STEPS), lights = array(STEPS), newest = 0, due = STEPS
var speed = 1, shift = 1, awake = 0, shade = 0, swell = 0
setPalette(rainbowPalette)

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderShift(v = 0) { shift = 1 + v * 0.9 }

// The strongest tone, in octaves, each of which goes once round the palette. If that is the bass, the strongest band of
// the melody's range is taken instead.
function note() {
  var best = 8
  for (var band = 9; band < 20; band++) if (frequencyData[band] * band > frequencyData[best] * best) best = band
  return maxFrequency > 250 ? log2(maxFrequency) : log2(290) + (best - 8) * 0.245
}

// The colour takes the short way round to each note. In silence it wanders.
export function beforeRender(delta) {
  awake = clamp(awake + (soundLevel() > 0 ? delta / 200 : -delta / 2000), 0, 1)
  if (soundLevel() > 0) shade += (mod(note() - shade + 0.5, 1) - 0.5) * min(delta / 120, 1)
  for (due += min(delta / 1500 * speed, 1) * STEPS * (0.3 + 0.7 * awake); due >= 1; due--) {
    var level = soundBand(250, 2000)
    newest = (newest + STEPS - 1) % STEPS
    swell = frac(swell + 1.5 / STEPS)
    shades[newest] = shade = mod(shade + 0.004 * (1 - awake), 1)
    lights[newest] = mix(0.04 + 0.25 * wave(swell), 0.01 + level * level * soundLevel() * 1.5, awake)
  }
}

function flow(out) {
  var step = (newest + min(out, 0.99) * STEPS) % STEPS
  if (hasPalette()) paintHsv(shades[step] + shift, 1, lights[step])
  else paint(shades[step] + shift, lights[step])
}

export function render(index) { flow(abs(index / pixelCount * 2 - 1)) }
export function render2D(index, x, y) { flow(hypot(x - 0.5, y - 0.5) * 1.4) }
