// Flames that lick upward, and cool as they rise.

var reach = 1, speed = 1, slow, quick

export function sliderHeight(v = 0.7) { reach = mix(0.3, 1.3, v) }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) {
  slow = phase(0.021 / speed)
  quick = phase(0.0083 / speed)
}

// Tongues waver as a ripple runs up them, and the heat falls off with height.
function flame(across, up) {
  var lick = wave(up * 1.3 - slow + wave(across * 1.7 + slow) * 0.5) * wave(across * 2.9 + wave(up * 1.6 - quick) * 0.4)
  var heat = max(0, reach - up * (1.5 - lick) - 0.1 * lick), glow = heat * heat
  if (hasPalette()) paint(min(heat, 0.999), glow * 3)
  else rgb(glow * 2, glow * heat * 0.45, heat - 0.93)
}

// On a long strip each stretch has tongues of its own, and gaps between them reach down to the root.
export function render(index) {
  var up = index / pixelCount, ripple = index / clamp(pixelCount / 3, 8, 22)
  flame(0, up * 0.75 + (0.42 - up * 0.2) * wave(ripple - quick + wave(ripple * 0.37 + slow) * 0.7) * wave(ripple * 0.61 - slow * 2))
}

export function render2D(index, x, y) { flame(x, 1 - y) }
