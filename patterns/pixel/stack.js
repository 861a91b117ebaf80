// Blocks slide in and pile up, until the pile is full and fades.

var BLOCKS = 12, speed = 1, piled = 2, falling = BLOCKS, light = 1, shade = 0
setPalette(pastelPalette)

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) {
  if (piled < BLOCKS) {
    falling -= delta / 70 * speed
    if (falling <= piled) {
      piled++
      falling = BLOCKS + 1
    }
  } else if ((light -= delta / 1200 * speed) <= 0) {
    piled = 0
    light = 1
    shade += 0.37
  }
}

// `place` counts blocks from the bottom.
function block(place, tint) {
  var number = min(floor(place), piled)
  var value = place < piled ? light * light * (0.75 - frac(place) * 0.55) : 1.3 - abs(place - falling - 0.5) * 1.3
  if (hasPalette()) paintColor(number, 1, value)
  else paint(number / BLOCKS + shade + tint, value)
}

export function render(index) { block(index / pixelCount * BLOCKS, 0) }
export function render2D(index, x, y) { block((1 - y) * (BLOCKS - 0.01), floor(x * 4) * 0.07) }
