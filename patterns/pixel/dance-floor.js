// For sound: tiles light up in a new pattern on each beat.

var COUNT = 64, shades = array(COUNT), lights = array(COUNT), isOn = array(COUNT)
var tiles = 4, amount = 0.5, awake = 0, phase = 0, wait = 2000, shade = 0
setPalette(rainbowPalette)

export function sliderTiles(v = 0.33) { tiles = round(mix(2, 8, v)) }
export function sliderAmount(v = 0.53846) { amount = mix(0.15, 0.8, v) }

// A tile that is still bright keeps its colour.
function deal() {
  wait = 0
  shade = frac(shade + 0.11)
  for (var i = 0; i < COUNT; i++) {
    isOn[i] = random(1) < amount
    if (isOn[i] && lights[i] < 0.3) shades[i] = shade + random(0.4)
  }
}

// It keeps to the tempo, or to the drums until that is found. In silence the tiles fade slowly in and out.
export function beforeRender(delta) {
  var before = phase
  awake = clamp(awake + (soundLevel() > 0 ? delta / 200 : -delta / 2000), 0, 1)
  phase = bpm() ? beatPhase() : 1 - onset()
  wait += delta
  if (phase < before - 0.4 || wait > 1800) deal()
  var lit = mix(0.55, 1 - phase * 0.55, awake), pace = min(delta / mix(600, 20, awake), 1)
  for (var i = 0; i < COUNT; i++) lights[i] += (isOn[i] * lit - lights[i]) * pace
}

function tile(i, middle) {
  var light = (0.004 + lights[i] * lights[i]) * min(0.15 + middle * 2, 1)
  if (hasPalette()) paintColor(shades[i] * 60, 1, light)
  else paint(shades[i], light)
}

export function render(index) {
  var along = index / pixelCount * tiles * 3
  tile(along, triangle(along))
}

export function render2D(index, x, y) { tile(floor(y * tiles) * 8 + floor(x * tiles), min(triangle(x * tiles), triangle(y * tiles))) }
