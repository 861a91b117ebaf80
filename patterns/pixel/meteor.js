// A white head, with a tail that breaks up into sparks.

var glow = array(pixelCount), hue = 0.58, speed = 1, tail = 170, head = 0, slant = 0.5, cooling, passed
// A few LEDs, as on a ring, look better taken in their order.
var isFlat = pixelMapDimensions() && pixelCount >= 64

export function hsvPickerColor(h = 0.58, s = 1, v = 1) { hue = h }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderTail(v = 0.36111) { tail = mix(40, 400, v) }

export function beforeRender(delta) {
  passed = head
  head += min(delta / 2500 * speed, 0.2)
  if (head > 1.3) {
    head = passed = 0
    slant = random(1.4) - 0.7
  }
  cooling = min(delta / (isFlat ? tail * 2 : tail) * speed, 1)
}

// An LED that the head has just passed is lit. Each then cools by its own chance.
function burn(index, along, aim) {
  var light = glow[index]
  if (along >= passed && along < head) light = max(light, aim)
  glow[index] = light - light * random(cooling)
  if (hasPalette()) paint(min(light, 0.999), light * 2)
  else hsv(hue, 1.6 - light * 1.5, light)
}

export function render(index) { burn(index, index / pixelCount, 1) }

export function render2D(index, x, y) {
  if (!isFlat) return render(index)
  burn(index, x, min(2.4 - abs(y - 0.5 - (x - 0.5) * slant) * 13, 1.3))
}
