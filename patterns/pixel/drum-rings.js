// For sound: each hit of a drum sends out a ring, warm for the bass and cool for the rest.

var RINGS = 4, ages = [0.2, 0.55, 1, 1], xs = [0.3, 0.7, 0, 0], ys = [0.5, 0.5, 0, 0], warmth = [0, 1, 0, 0]
var radii = array(RINGS), sharp = array(RINGS), lights = [0.4, 0.4, 0, 0], fading = array(RINGS)
var speed = 1, width = 0.07, next = 2, wait = 0, lastOnset = 0, awake = 0, warm, cool

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderWidth(v = 0.3) { width = mix(0.04, 0.14, v) }

function drop(light, isWarm) {
  ages[next] = wait = 0
  xs[next] = 0.15 + random(0.7), ys[next] = pixelMapDimensions() ? 0.25 + random(0.5) : 0.5
  lights[next] = light, warmth[next] = isWarm
  next = (next + 1) % RINGS
}

// In silence, a faint ring comes now and then, and spreads more slowly.
export function beforeRender(delta) {
  awake = clamp(awake + (soundLevel() > 0 ? delta / 200 : -delta / 2000), 0, 1)
  wait += delta
  if (onset() > lastOnset && wait > 150) drop(1, soundBand(40, 130) > soundBand(1500, 8000) * 0.9)
  else if (wait > 1300) drop(0.4, next % 2)
  lastOnset = onset()
  for (var i = 0; i < RINGS; i++) {
    var age = ages[i] = min(ages[i] + delta / mix(3500, 900, awake) * speed, 1), radius = 0.04 + age * (2 - age) * 0.5
    radii[i] = radius * radius
    sharp[i] = 0.5 / (radius * width)
    fading[i] = lights[i] * (1 - age) * 1.5
  }
}

// Squares of distances are compared, which saves a square root for each ring.
function ring(i, x, y) {
  var crest = 1 - abs((x - xs[i]) * (x - xs[i]) + ((y - ys[i]) * (y - ys[i]) - radii[i])) * sharp[i]
  if (crest <= 0) return
  if (warmth[i]) warm += crest * crest * fading[i]
  else cool += crest * crest * fading[i]
}

export function render2D(index, x, y) {
  warm = cool = 0
  ring(0, x, y), ring(1, x, y), ring(2, x, y), ring(3, x, y)
  if (hasPalette()) paintRgb(warm, cool * 0.5, cool * 0.5)
  else rgb(warm, warm * 0.16 + cool * 0.4, cool + 0.004)
}
