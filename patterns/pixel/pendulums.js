// A row of pendulums, each a little quicker, that fall in and out of step.

var seconds = 40, now
setPalette(neonPalette)

// Until they are all in step again.
export function inputNumberSeconds(v = 40) { seconds = clamp(v, 5, 16000) }

export function beforeRender(delta) { now = phase(seconds / 65.536) + 0.05 }

// Each makes one swing more in a round than the one before.
function swing(along) { return wave(mod(now, 1) * (12 + floor(along * 16))) }

export function render(index) {
  var along = index / pixelCount, light = swing(along) * min(triangle(along * 16) * 2 + 0.3, 1)
  paint(along, light * light * light)
}

export function render2D(index, x, y) {
  var light = max(1 - abs(y - 0.06 - swing(x) * 0.88) * 5, 0)
  paint(x, light * light + 0.004)
}
