// White clouds drift over a blue sky.

var speed = 1, cover = 0.1, drift

export function sliderSpeed(v = 0.5) { speed = (1 + v) / (2 - v); speed *= speed }
export function sliderCover(v = 0.44444) { cover = mix(-0.3, 0.6, v) }

// The noise repeats where the drift wraps, so it never jumps.
setPerlinWrap(64, 64, 16)
export function beforeRender(delta) { drift = phase(3.5 / speed) * 64 }

export function render2D(index, x, y) {
  var shape = perlin(x * 2.2 + drift, y * 3.1, drift / 4, 1) + 0.1
  var cloud = clamp((shape + cover) * 1.8, 0, 1)
  if (hasPalette()) paint(0.3 + cloud * 0.69)
  else hsv(0.61 - y * 0.05, 1 - cloud * cloud, 0.3 + cloud * 0.65)
}
