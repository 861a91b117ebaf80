// A heart that beats twice and rests.

var beats = 66, hue = 0.99, now, throb

// In a minute.
export function inputNumberBeats(v = 66) { beats = clamp(v, 10, 240) }
export function hsvPickerColor(h = 0.99, s = 1, v = 1) { hue = h }

// A strong beat, and a weaker one soon after.
function pulse(beat) {
  var at = mod(beat, 1)
  return max(max(1 - abs(at - 0.1) * 9, 0.7 - abs(at - 0.36) * 6), 0)
}

export function beforeRender(delta) {
  now = phase(60 / 65.536 / beats)
  throb = pulse(now)
}

function glow(light, saturation) {
  if (hasPalette()) paint(min(light, 0.999), light * light)
  else hsv(hue, saturation, light * light)
}

export function render(index) {
  var out = abs(index / pixelCount - 0.5), beat = pulse(now - out * 0.3)
  glow(0.06 + beat * (0.5 + beat * 0.5) * (1 - out * 0.6), 1)
}

// A circle whose halves are lifted at the sides is a heart.
export function render2D(index, x, y) {
  // A few LEDs, as on a ring, look better taken in their order.
  if (pixelCount < 64) return render(index)
  var across = abs(x - 0.5), down = y - 0.6 + across * (1.25 - across * 1.5)
  var inside = 0.1 + throb * 0.07 - across * across * 0.75 - down * down
  var light = clamp(inside * 22 + 0.3, 0.12 + throb * 0.2, 0.55 + throb * 0.45)
  glow(light, 1 - max(inside, 0) * throb)
}
