// A dial that runs down, turning from green to red, and then pulses.

var SHARP = clamp(pixelMapDimensions() ? sqrt(pixelCount) : pixelCount, 8, 48)
var seconds = 60, left = 1, tick, hue, handX, handY

export function inputNumberSeconds(v = 60) { seconds = clamp(v, 1, 28000) }

// The last eighth of each round is the alarm.
export function beforeRender(delta) {
  left = 1 - phase(seconds / 57.344) * 8 / 7
  tick = 1 - time(1 / 65.536)
  hue = max(left * 0.4 - 0.05, 0)
  handX = -sin(left * PI2), handY = -cos(left * PI2)
}

function alarm() { hsv(0, 1, triangle(tick * 2)) }

// What is left is lit, and its end flashes white once a second. What has gone is a faint blue.
function dial(along, light) {
  var inside = (left - along) * SHARP, tip = max(1 - inside * 0.6, 0) * tick
  var value = (0.6 + tip * 0.4) * min(inside * 3, 1) * light
  if (inside <= 0) rgb(0, 0.004 * light, 0.03 * light)
  else if (hasPalette()) paint(min(left, 0.999), value)
  else hsv(hue, 1 - tip, value)
}

export function render(index) { left < 0 ? alarm() : dial(index / pixelCount, 1) }

// On a matrix it is a rim, with a hand that goes clockwise from the top.
export function render2D(index, x, y) {
  var across = x - 0.5, down = y - 0.5, out = hypot(across, down)
  if (out > 0.55) return
  if (left < 0) return alarm()
  if (out > 0.37) return dial(mod(atan2(-across, -down) / PI2, 1), 1)
  var hand = clamp(1.3 - abs(across * handY - down * handX) * 20, 0, 1) * (across * handX + down * handY > -0.05)
  hsv(0, 0, hand * hand * 0.7)
}
