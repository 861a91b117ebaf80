// A bed of coals that flares wherever the wind passes.

var coals = array(pixelCount), wind = 0.7, gust, smoulder
coals.mutate(() => random(1))
setPalette(firePalette)

export function sliderWind(v = 0.7) { wind = v }

export function beforeRender(delta) {
  gust = time(0.08)
  smoulder = time(0.4)
}

// Each coal has a heat of its own, and glows and dims in its own time.
export function render2D(index, x, y) {
  var own = coals[index], glow = wave(smoulder * (3 + floor(own * 6)) + own * 71)
  var breath = wave(x * 0.8 + y * 0.3 - gust)
  paint(0.05 + (0.15 + glow * 0.35) * own + breath * breath * wind * (0.15 + own * 0.33))
}
