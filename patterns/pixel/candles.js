// Many candles, each with a flame of its own, that gutter as a draught passes.

var draught = 0.6, size = 1, flicker, sway, gust

export function sliderDraught(v = 0.6) { draught = v }
// The LEDs in a candle.
export function inputNumberLength(leds = 1) { size = clamp(round(leds), 1, 4096) }

export function beforeRender(delta) {
  flicker = time(0.11)
  sway = time(0.37)
  gust = time(0.13)
}

// From 0 to 1, and always the same for the same number.
function scatter(number) {
  var part = frac(number * 0.618)
  return frac(part * (part + 1.9) * 71.3)
}

// A whole number of flickers fits each turn of a clock, so that nothing jumps as it wraps.
export function render(index) {
  var candle = floor((index + 0.5) / size), own = scatter(candle + 1)
  var slow = wave(sway * (5 + floor(own * 9)) + own * 37), quick = wave(flicker * (23 + floor(own * 17)) + own * 91 + slow)
  var wind = 0.5 + 0.5 * wave(candle * size / pixelCount - gust)
  var light = 1 - own * 0.15 - draught * wind * slow * (0.5 + quick * 0.5)
  if (hasPalette()) paintColor(candle, 1, light * light)
  else hsv(0.02 + light * 0.045, 1 - light * light * 0.03, light * light)
}
