// A palette scrolls along the LEDs, and can sway and swell as it goes.

var speed = 1, repeats = 1, waves = 0.3, shift, swell
setPalette(neonPalette)

export function sliderSpeed(v = 0.5) { speed = v * v * 4 }
export function inputNumberRepeats(count = 1) { repeats = clamp(count, 0.1, 200) }
// 0 is a plain scroll.
export function sliderWaves(v = 0.3) { waves = v }

export function beforeRender(delta) {
  shift = phase(speed > 0.001 ? 0.12 / speed : 0)
  swell = phase(speed > 0.001 ? 0.05 / speed : 0)
}

function flow(along, across) {
  var crest = wave(along * 2.3 + across + swell), place = along * repeats - shift + crest * waves * 0.25
  var light = 1 - waves * crest
  if (hasPalette()) paintHsv(place, 1, light * light)
  else paint(place, light * light)
}

export function render(index) { flow(index / pixelCount, 0) }
export function render2D(index, x, y) { flow(x * 0.7 + y * 0.3, y) }
