// Flakes sway as they fall through a blue dusk.

var isFlat = pixelMapDimensions() && pixelCount >= 64, side = clamp(round(sqrt(pixelCount)), 8, 32)
var across = isFlat ? side : 1, down = isFlat ? side : min(pixelCount, 1024)
var FLAKES = 60, amount = 0.4, speed = 1, falls = array(FLAKES), lanes = array(FLAKES), air = array(across * down)
falls.mutate(() => random(1))
lanes.mutate(() => random(1))

export function sliderAmount(v = 0.4) { amount = v }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

export function beforeRender(delta) {
  air.mutate(() => 0)
  for (var i = 0; i < min(FLAKES, air.length / 4) * amount; i++) {
    // The nearer a flake, the brighter and the quicker. Its light is shared by the two cells that it is between.
    var near = 0.25 + mod(i * 0.382, 0.75)
    falls[i] = mod(falls[i] + delta / 5000 * speed * near, 1)
    var column = floor(mod(lanes[i] + wave(falls[i] * 2 + near * 9) * 0.12, 1) * across), row = falls[i] * down
    air[floor(row) * across + column] += near * (1 - frac(row))
    air[mod(floor(row) + 1, down) * across + column] += near * frac(row)
  }
}

// A matrix is seen as a screen, on which dim flakes are lost.
function flake(near, low) {
  var light = isFlat ? near * 1.5 : near * near
  if (hasPalette()) paintHsv(low, 1, light + 0.008)
  else rgb(light, light + low * 0.004, light + 0.008 + low * 0.03)
}

export function render(index) { flake(air[index % down], index / pixelCount) }
export function render2D(index, x, y) { isFlat ? flake(air[floor(y * down) * across + x * across], y) : render(index) }
