// For sound: three strings shake, a long red one with the bass, and shorter ones with the voices and the cymbals.

var speed = 1, gain = 1, awake = 0, bass, middle, treble, slow, quick

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderGain(v = 0.5) { gain = pow(2, 2 * v - 1) }

// In silence they only sway.
export function beforeRender(delta) {
  awake = clamp(awake + (soundLevel() > 0 ? delta / 200 : -delta / 2000), 0, 1)
  bass = mix(0.6, soundBand(40, 170), awake) * gain
  middle = mix(0.45, soundBand(400, 1400), awake) * gain
  treble = mix(0.45, soundBand(4000, 9000), awake) * gain
  slow = phase(0.05 / speed)
  quick = phase(0.031 / speed)
}

function mixed(red, green, blue) {
  if (hasPalette()) paintRgb(red, green, blue)
  else rgb(red + blue * 0.1, red * 0.05 + green * 0.7, green * 0.2 + blue)
}

function cubed(v) { return v * v * v }

// On a strip, each string's crests are its light.
export function render(index) {
  var x = index / pixelCount
  mixed(cubed(wave(x * 2 - slow) * bass), cubed(wave(x * 5 + quick) * middle), cubed(wave(x * 9 - quick * 2) * treble))
}

// Each string is held at both ends.
function string(x, y, crests, travel, level, rest) {
  var glow = max(1 - abs(y - (rest + (wave(x * crests + travel) - 0.5) * level * x * (1 - x) * 2.2)) * 11, 0)
  return glow * glow * (0.25 + level)
}

export function render2D(index, x, y) {
  mixed(string(x, y, 1, -slow, bass, 0.73), string(x, y, 1.7, quick, middle * 0.8, 0.47), string(x, y, 2.6, -quick * 2, treble * 0.6, 0.2))
}
