// Specks of colour pop up here and there, and fade.

// Each LED's hue is the whole part, in 256ths, and its light is the fraction.
var specks = array(pixelCount), amount = 0.7, spread = 0.5, due = pixelCount / 4, fading

export function sliderAmount(v = 0.31579) { amount = mix(0.1, 2, v) }
export function sliderSpread(v = 0.5) { spread = v }

export function beforeRender(delta) {
  for (due += min(delta / 1000, 1) * amount * pixelCount; due > 0; due--) {
    specks[random(pixelCount)] = floor((time(0.3) + random(spread)) * 256) + 0.999
  }
  fading = delta / 1100
}

export function render(index) {
  var hue = floor(specks[index]), light = max(specks[index] - hue - fading, 0)
  specks[index] = hue + light
  if (hasPalette()) paintColor(hue, 6.3 - light * 6, light * light * light)
  else hsv(hue / 256, 6.3 - light * 6, light * light * light)
}
