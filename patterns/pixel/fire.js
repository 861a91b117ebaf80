// Flames that lick upward, and cool as they rise.

var reach = 1, speed = 1, slow, quick

export function sliderHeight(v = 0.7) { reach = mix(0.3, 1.3, v) }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) {
  slow = time(0.021 / speed)
  quick = time(0.0083 / speed)
}

// Tongues waver as a ripple runs up them, and the heat falls off with height.
function flame(across, up) {
  var lick = wave(up * 1.3 - slow + wave(across * 1.7 + slow) * 0.5) * wave(across * 2.9 + wave(up * 1.6 - quick) * 0.4)
  var heat = max(0, reach - up * (1.5 - lick) - 0.1 * lick), glow = heat * heat
  rgb(glow * 2, glow * heat * 0.45, heat - 0.93)
}

export function render(index) { flame(0, index / pixelCount) }
export function render2D(index, x, y) { flame(x, 1 - y) }
