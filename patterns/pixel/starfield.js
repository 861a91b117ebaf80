// Stars stream out from the middle, as from the bow of a spaceship.

var SIDE = clamp(sqrt(pixelCount), 8, 48), RAYS = SIDE < 12 ? 8 : SIDE < 24 ? 10 : SIDE < 40 ? 16 : 24, speed = 1
var fronts = array(RAYS), paces = array(RAYS), hues = array(RAYS), cosines = array(RAYS), sines = array(RAYS)

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

// Each slice of the sky has one star at a time, on a line of its own. `front` is its distance from the middle.
function launch(ray, front) {
  var angle = (ray + random(0.5) - 0.25) / RAYS * PI2
  cosines[ray] = cos(angle), sines[ray] = sin(angle)
  fronts[ray] = front, paces[ray] = 0.8 + random(0.8), hues[ray] = 0.52 + random(0.2)
}

for (var ray = 0; ray < RAYS; ray++) launch(ray, 0.1 + random(0.9))

// A star gathers speed as it comes near.
export function beforeRender(delta) {
  for (var ray = 0; ray < RAYS; ray++) {
    fronts[ray] += (fronts[ray] + 0.08) * paces[ray] * min(delta / 800 * speed, 1)
    if (fronts[ray] > 1.25) launch(ray, 0.08)
  }
}

// Its streak is white at the head, and reaches back to the middle.
function streak(ray, out) {
  var front = fronts[ray], light = min(out / front, 1 + (front - out) * 25)
  return light > 0 ? light * light * min(min(front, 1.25 - front) * 3.5, 1) : 0
}

function shine(ray, light, gain) {
  if (hasPalette()) paintColor(hues[ray] * 300, 1.2 - light * 0.5, light * gain)
  else hsv(hues[ray], 1 - light * 0.9, light * gain)
}

export function render(index) {
  var from = index / pixelCount - 0.5, ray = (from > 0) * 2, out = abs(from) * 1.4
  var light = max(streak(ray, out), streak(ray + 1, out) * 0.7)
  shine(ray, light * light * light, 1)
}

// A matrix is seen as a screen, on which dim streaks are lost.
export function render2D(index, x, y) {
  var across = x - 0.5, down = y - 0.5, ray = mod(atan2(down, across) / PI2 * RAYS + 0.5, RAYS)
  var onLine = 1.4 - abs(across * sines[ray] - down * cosines[ray]) * SIDE * 1.1
  if (onLine > 0) shine(ray, streak(ray, across * cosines[ray] + down * sines[ray]) * min(onLine, 1), 2.5)
}
