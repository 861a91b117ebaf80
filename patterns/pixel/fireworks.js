// Shells burst, glitter and sink.

var SHELLS = 3, speed = 1, glitter = 0.8
var ages = [0.05, 0.38, 0.71], xs = [0.3, 0.7, 0.5], ys = [0.4, 0.5, 0.45], hues = [0, 0.12, 0.55]
var radii = array(SHELLS), lights = array(SHELLS)

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderGlitter(v = 0.8) { glitter = v }

export function beforeRender(delta) {
  for (var i = 0; i < SHELLS; i++) {
    ages[i] += delta / 2300 * speed
    if (ages[i] >= 1) {
      ages[i] = ages[i] % 1
      xs[i] = 0.15 + random(0.7)
      ys[i] = pixelMapDimensions() ? 0.15 + random(0.5) : 0.45
      hues[i] = random(1)
    }
    // It opens quickly, and then hangs. A radius is kept squared, which saves a root for each LED.
    lights[i] = 1 - ages[i]
    radii[i] = 0.004 + (1 - pow(lights[i], 3)) * (pixelMapDimensions() ? 0.13 : 0.05)
    ys[i] += delta / 16000 * speed * ages[i]
  }
}

export function render2D(index, x, y) {
  for (var i = 0; i < SHELLS; i++) {
    var dx = x - xs[i], dy = y - ys[i], squared = dx * dx + dy * dy
    if (squared > radii[i]) continue
    // Sparks fly at the rim. Each LED has its own share of them, and twinkles as the shell ages.
    var rim = squared / radii[i], spark = wave(index * index * 0.0713 + hues[i] * 9 + ages[i] * ages[i] * 7)
    var light = lights[i] * mix(lights[i] * lights[i], 1, rim) * mix(1, spark * spark * spark, glitter)
    if (light <= 0.03) continue
    // A matrix is seen as a screen, on which dim sparks are lost.
    var value = pixelMapDimensions() ? light * 2.2 : light * light * 2.5, saturation = 0.4 + ages[i] * 4
    return hasPalette() ? paintColor(hues[i] * 60, saturation, value) : hsv(hues[i], saturation, value)
  }
}
