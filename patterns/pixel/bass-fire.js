// For sound: flames leap with the bass, and the treble makes their roots white hot.

var height = 1, speed = 1, awake = 0, rise = 0, sway = 0, reach, flare
setPalette(firePalette)

export function sliderHeight(v = 0.5) { height = mix(0.6, 1.4, v) }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

// In silence the fire burns low. The bass also hurries it.
export function beforeRender(delta) {
  awake = clamp(awake + (soundLevel() > 0 ? delta / 200 : -delta / 2000), 0, 1)
  var bass = soundBand(40, 170)
  reach = 1 / (mix(0.45, 0.22 + bass * bass, awake) * height)
  flare = 0.72 + soundBand(2500, 9000) * 0.3
  rise = frac(rise + delta / 1100 * speed * (0.7 + bass * 1.5))
  sway = phase(0.043 / speed)
}

function flame(across, up) {
  var tongue = wave(across * 2.6 + wave(up * 1.2 - rise) * 0.35) * wave(across * 1.1 + sway)
  var heat = 1 - up * reach * (1.35 - tongue * 0.7) - wave(up * 3 - rise * 2 + across) * 0.12
  if (heat > 0) paint(min(heat * flare, 0.999))
}

// A strip burns from its middle to both ends.
export function render(index) { flame(0.1, abs(index / pixelCount * 2 - 1)) }
export function render2D(index, x, y) { flame(x, 1 - y) }
