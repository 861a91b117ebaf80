// A bar for a percentage, which glides to each new value.

var red = 0, green = 1, blue = 0.1, wanted = 0.6, shown = 0
// The LEDs along the bar.
var LENGTH = has2DMap() && pixelCount >= 64 ? sqrt(pixelCount) : pixelCount

export function inputNumberPercent(v = 60) { wanted = clamp(v / 100, 0, 1) }
export function rgbPickerColor(r = 0, g = 1, b = 0.1) { red = r; green = g; blue = b }

export function beforeRender(delta) { shown += clamp(wanted - shown, -delta / 1500, delta / 1500) }

// The LED at its end is partly lit, and the rest of its track glows faintly.
function bar(place) {
  var light = clamp(shown * LENGTH - place, 0.004, 1)
  if (hasPalette()) paint(place / LENGTH, light)
  else rgb(red * light, green * light, blue * light)
}

export function render(index) { bar(index) }
export function render2D(index, x, y) { LENGTH == pixelCount ? bar(index) : bar(x * (LENGTH - 1)) }
