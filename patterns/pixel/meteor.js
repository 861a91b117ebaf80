// A white head, with a blue tail that breaks up into sparks.

var glow = array(pixelCount), head = 0, cooling

export function beforeRender(delta) {
  var reached = head + pixelCount * min(delta / 2500, 0.2)
  for (var i = floor(head); i < min(reached, pixelCount); i++) glow[i] = 1
  head = reached > pixelCount * 1.4 ? 0 : reached
  cooling = min(delta / 120, 1)
}

export function render(index) {
  var light = glow[index]
  glow[index] = light - light * random(cooling)
  hsv(0.58, 1.6 - light * 1.5, light)
}
