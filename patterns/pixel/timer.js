// For a ring or a strip: a dial that runs down from green to red, and then pulses.

var seconds = 60, left = 1, blink

export function inputNumberSeconds(v) { seconds = clamp(v, 1, 28000) }

// The last eighth of each round is the alarm.
export function beforeRender(delta) {
  left = 1 - time(seconds / 57.344) * 8 / 7
  blink = time(1 / 65.536)
}

// A glint runs along what is left, once a second.
function dial(along) {
  var lit = clamp((left - along) * 40, 0, 1), glint = max(1 - mod(blink - along, 1) * 6, 0)
  if (left < 0) hsv(0, 1, triangle(blink * 2))
  else hsv(along * 0.36, 1 - glint * 0.5, lit * (0.35 + glint * 0.65))
}

export function render(index) { dial(index / pixelCount) }
export function render2D(index, x, y) { dial(mod(atan2(x - 0.5, 0.5 - y) / PI2, 1)) }
