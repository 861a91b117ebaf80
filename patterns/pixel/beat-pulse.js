// For sound: light bursts from the middle on each beat, in a new colour each time.

var decay = 1, step = 0.19, awake = 0, phase = 0, shade = 0, light, reach
setPalette(rainbowPalette)

// A ring has no LED in its middle, so distances count from the nearest that there is.
var nearest = 2
function outAt(x, y) { return (x - 0.5) * (x - 0.5) * 3 + (y - 0.5) * (y - 0.5) * 3 }
mapPixels((index, x, y) => nearest = min(nearest, outAt(x, y)))

export function sliderLength(v = 0.76923) { decay = mix(2, 0.7, v) }
export function sliderVariety(v = 0.5) { step = v * 0.38 }

// It keeps to the tempo, or to the drums until that is found. In silence it breathes.
export function beforeRender(delta) {
  var before = phase
  awake = clamp(awake + (soundLevel() > 0 ? delta / 200 : -delta / 2000), 0, 1)
  phase = bpm() ? beatPhase() : 1 - onset()
  if (phase < before - 0.4) shade = frac(shade + step * awake)
  shade = frac(shade + delta / 8000 * step * (1 - awake))
  var pulse = mix(0.45 + 0.2 * wave(time(0.07)), 1, awake) - mix(0.1, phase, awake) * decay * 0.8
  pulse = max(pulse, 0)
  light = 0.02 + pulse * pulse
  reach = 1 / (0.25 + pulse * pulse * 1.6)
}

// `out` is the square of the distance from the middle.
function burst(out) {
  var glow = max(1 - out * reach, 0)
  if (hasPalette()) paintColor(shade / 0.19, 1, 0.004 + light * glow * glow)
  else paint(shade + out * 0.1, 0.004 + light * glow * glow)
}

export function render(index) {
  var from = index / pixelCount * 2 - 1
  burst(from * from)
}

export function render2D(index, x, y) { burst(outAt(x, y) - nearest) }
