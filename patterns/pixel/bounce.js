// Coloured balls bounce, each less high, until they are thrown again.

var BALLS = 4, speed = 1, spring = 0.85, heights = array(BALLS), rises = [1.9, 1.3, 1.6, 0.9]

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderSpring(v = 0.67568) { spring = mix(0.6, 0.97, v) }

export function beforeRender(delta) {
  var step = min(delta / 1000 * speed, 0.1)
  for (var i = 0; i < BALLS; i++) {
    rises[i] -= 2 * step
    heights[i] += rises[i] * step
    if (heights[i] < 0) {
      heights[i] = 0
      rises[i] = rises[i] > -0.7 ? 1.6 + random(0.3) : -rises[i] * spring
    }
  }
}

function ball(i, light) {
  if (hasPalette()) paintColor(i, 1.3 - light * 0.4, light * light)
  else hsv(i / BALLS + 0.04, 1.3 - light * 0.4, light * light)
}

export function render(index) {
  for (var i = 0; i < BALLS; i++) {
    var light = 1.2 - abs(index / pixelCount - heights[i]) * min(pixelCount * 0.8, 45)
    if (light > 0.2) return ball(i, light)
  }
}

// Each has a lane of its own.
export function render2D(index, x, y) {
  // A few LEDs, as on a ring, look better taken in their order.
  if (pixelCount < 64) return render(index)
  var i = floor(x * BALLS), across = x - (i + 0.5) / BALLS, up = 0.92 - y - heights[i] * 0.92
  ball(i, max(1.2 - (across * across + up * up) * 60, y > 0.9 ? 0.3 - heights[i] * 0.25 : 0))
}
