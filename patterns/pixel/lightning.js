// A dark sky, and bolts that strike several times over.

var often = 1, wait = 150, flash = 0, strokes = 0, place = 0.5, shape = 0, drift

export function sliderOften(v = 0.5) { often = pow(4, 2 * v - 1) }

export function beforeRender(delta) {
  wait -= delta
  if (wait < 0) {
    // A new bolt, or another stroke of the same.
    if (strokes <= 0) {
      strokes = 2 + random(3)
      place = 0.15 + random(0.7)
      shape = random(1)
    }
    strokes--
    flash = 0.6 + random(0.4)
    wait = strokes > 0 ? 60 + random(160) : (300 + random(1500)) / often
  }
  flash -= flash * min(delta / 220, 1)
  drift = time(0.2)
}

export function render2D(index, x, y) {
  var bolt = place + (triangle(y * 2.3 + shape) - 0.5) * 0.22 + (triangle(y * 5.9 + shape * 7) - 0.5) * 0.1
  var away = abs(x - bolt), core = max(1 - away * 13, 0), sky = max(0.55 - away, 0)
  var light = 0.004 + 0.02 * wave(x * 1.3 + y + drift) + flash * (core * 1.5 + sky * sky * 0.6)
  if (hasPalette()) paint(min(0.3 + core, 0.999), light)
  else hsv(0.69, 0.85 - core * 0.75, light)
}
