// For sound: comets leap forward on each beat, change colour every four beats, and turn back every eight.

var comets = 3, tail = 2, awake = 0, phase = 0, beat = 0, travel = 0, shade = 0, heading = 1, light
setPalette(rainbowPalette)

export function inputNumberComets(count = 3) { comets = clamp(round(count), 1, 200) }
export function sliderTail(v = 0.66667) { tail = mix(4, 1, v) }

// They keep to the tempo, or to the drums until that is found. In silence they drift.
export function beforeRender(delta) {
  var before = phase
  awake = clamp(awake + (soundLevel() > 0 ? delta / 200 : -delta / 2000), 0, 1)
  phase = bpm() ? beatPhase() : 1 - onset()
  if (phase < before - 0.4) {
    beat = (beat + 1) % 16
    if (beat % 4 == 0) shade = hasPalette() ? (shade + 1) % paletteSize() : frac(shade + 0.29)
    heading = beat < 8 ? 1 : -1
  }
  // This push adds up to half the gap between two comets in each beat.
  var kick = (1 - phase) * (1 - phase), push = kick * 1.5 * (bpm() || 120) / 60
  travel = mod(travel + heading * mix(0.15, push, awake) * (delta / 1000), 1)
  light = mix(0.35, 0.4 + 0.6 * kick, awake)
}

function comet(along) {
  var behind = mod((travel - along * comets) * heading, 1), glow = min(max(1 - behind * tail, 0), behind * 25)
  if (glow <= 0) return
  if (hasPalette()) paintColor(shade, 1, glow * glow * light)
  else paint(shade + behind * 0.4, glow * glow * light)
}

export function render(index) { comet(index / pixelCount) }

// On a matrix they are chevrons.
export function render2D(index, x, y) { comet(x * 0.6 + abs(y - 0.5) * 0.5 * heading) }
