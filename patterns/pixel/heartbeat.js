// A heart that beats twice and rests.

var beats = 66, hue = 0.99, now, throb

// In a minute.
export function inputNumberBeats(v = 66) { beats = clamp(v, 10, 240) }
export function hsvPickerColor(h = 0.99, s = 1, v = 1) { hue = h }

// A strong beat, and a weaker one soon after.
function pulse(phase) {
  var at = mod(phase, 1)
  return max(max(1 - abs(at - 0.1) * 9, 0.7 - abs(at - 0.36) * 6), 0)
}

export function beforeRender(delta) {
  now = time(60 / 65.536 / beats)
  throb = pulse(now)
}

export function render(index) {
  var out = abs(index / pixelCount - 0.5), light = 0.15 + pulse(now - out * 0.6) * (0.85 - out * 0.7)
  hsv(hue, 1, light * light)
}

// A circle whose halves are lifted at the sides is a heart.
export function render2D(index, x, y) {
  // A few LEDs, as on a ring, look better taken in their order.
  if (pixelCount < 64) return render(index)
  var across = abs(x - 0.5), down = y - 0.6 + across * (1.25 - across * 1.5)
  var inside = 0.1 + throb * 0.07 - across * across * 0.75 - down * down
  var light = clamp(inside * 22 + 0.3, 0.12 + throb * 0.2, 0.55 + throb * 0.45)
  hsv(hue, 1 - max(inside, 0) * throb, light * light)
}
