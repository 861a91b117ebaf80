// Still bulbs in several colours, like a string of old Christmas lights.

// Red, green, amber, blue and pink.
var HUES = [0, 0.34, 0.07, 0.65, 0.93], lit = 1, gap = 0

// The LEDs in a bulb, and the dark ones between two.
export function inputNumberLength(leds = 1) { lit = clamp(round(leds), 1, 4096) }
export function inputNumberGap(leds = 0) { gap = clamp(round(leds), 0, 4096) }

export function render(index) {
  var bulb = floor((index + 0.5) / (lit + gap))
  if (index - bulb * (lit + gap) >= lit) return
  if (hasPalette()) paintColor(bulb)
  else hsv(HUES[bulb % HUES.length], 1, 1)
}
