// One colour that rises and sinks like slow breath, or stays steady.

var hue = 0.47, saturation = 0.95, value = 1, depth = 0.9, seconds = 5, breath

export function hsvPickerColor(h = 0.47, s = 0.95, v = 1) { hue = h; saturation = s; value = v }
// 0 is a steady light.
export function sliderDepth(v = 0.9) { depth = v }
export function inputNumberSeconds(v = 5) { seconds = max(v, 0.2) }

export function beforeRender(delta) { breath = phase(seconds / 65.536 * paletteSize()) * paletteSize() }

// The breath reaches the ends a little after the middle. With a palette, each has the next colour.
export function render2D(index, x, y) {
  var own = breath - (abs(x - 0.5) + abs(y - 0.5)) * 0.25, light = 1 - depth * wave(own + 0.75)
  if (hasPalette()) paintColor(own + 0.5, 1, light * light)
  else hsv(hue + (1 - light) * 0.1, saturation, light * light * value)
}
