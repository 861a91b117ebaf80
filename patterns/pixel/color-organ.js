// For sound: three lamps swell, red with the bass, green with the voices and blue with the cymbals.

var gain = 1, sets = pixelMapDimensions() ? 1 : ceil(pixelCount / 150), awake = 0, bass, middle, treble

// A ring has no LED near its middle, and is lit as a strip is.
var isRing = 1
mapPixels((index, x, y) => isRing = isRing && hypot(x - 0.5, y - 0.5) > 0.45)

export function sliderGain(v = 0.5) { gain = exp((2 * v - 1) * LN2) }
export function inputNumberSets(count) { sets = clamp(round(count), 1, 200) }

// In silence the lamps glow by turns.
function strength(lowHz, highHz, turn) {
  var level = soundBand(lowHz, highHz)
  return mix(0.35 + 0.25 * wave(time(0.1) + turn), 0.15 + level * level * 0.85, awake) * gain
}

export function beforeRender(delta) {
  awake = clamp(awake + (soundLevel() > 0 ? delta / 200 : -delta / 2000), 0, 1)
  bass = strength(40, 170, 0)
  middle = strength(400, 1400, 0.33)
  treble = strength(4000, 9000, 0.67)
}

// A lamp grows as it brightens. `out` is the square of the distance from it, in its own widths.
function lamp(level, out) {
  var glow = max(level - out, 0)
  return glow * glow
}

function mixed(red, green, blue) {
  if (hasPalette()) paintRgb(red, green, blue)
  else rgb(red, green * 0.8 + red * 0.02 + blue * 0.06, blue)
}

export function render(index) {
  var along = frac(index / pixelCount * sets) * 4
  mixed(lamp(bass, (along - 0.8) * (along - 0.8)), lamp(middle, (along - 2) * (along - 2)), lamp(treble, (along - 3.2) * (along - 3.2)))
}

export function render2D(index, x, y) {
  if (isRing) return render(index)
  var a = frac(x * sets) * 3 - 1.5, low = y * 3 - 2.1, high = y * 3 - 0.85
  mixed(lamp(bass, a * a * 0.7 + low * low * 0.7), lamp(middle, (a + 0.7) * (a + 0.7) + high * high), lamp(treble, (a - 0.7) * (a - 0.7) + high * high))
}
