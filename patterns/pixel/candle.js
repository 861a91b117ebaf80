// A flame that leans and gutters in a draught.

var draught = 0.8, light = 0.8, aim = 0.8, lean = 0.5, wait = 0

export function sliderDraught(v = 0.8) { draught = v }

// The light drifts toward an aim that changes several times a second.
export function beforeRender(delta) {
  wait -= delta
  if (wait < 0) {
    wait = 60 + random(140)
    aim = 1 - random(draught) * random(1)
  }
  var step = min(delta / 110, 1)
  light = mix(light, aim, step)
  lean = mix(lean, aim - 0.3, step / 4)
}

function warm(near) {
  if (hasPalette()) paint(min(near, 0.999), near * near)
  else hsv(0.015 + near * 0.06, 1 - near * near * 0.06, near * near)
}

export function render(index) { warm(light * (1 - abs(index / pixelCount - lean))) }

// A drop that is narrower at its tip, in a halo.
export function render2D(index, x, y) {
  // A few LEDs, as on a ring, look better taken in their order.
  if (pixelCount < 64) return render(index)
  var across = (x - 0.5 - (lean - 0.5) * (1 - y) * 1.5) * (4.6 - 2.6 * y), up = (y - 0.62) * (2.6 - light)
  warm(light * max(1.15 - across * across - up * up, 0.25 + y * 0.2))
}
