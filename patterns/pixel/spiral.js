// For a tree: two ribbons wind round it and climb, with black between them.

var red = 1, green = 0, blue = 0, otherRed = 1, otherGreen = 0.6, otherBlue = 0.1, speed = 1, turns = 1.5, spin

export function rgbPickerFirst(r = 1, g = 0, b = 0) { red = r; green = g; blue = b }
export function rgbPickerSecond(r = 1, g = 0.6, b = 0.1) { otherRed = r; otherGreen = g; otherBlue = b }
export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderTurns(v = 0.28571) { turns = mix(0.5, 4, v) }

export function beforeRender(delta) { spin = phase(0.06 / speed) }

// `around` is in turns about the trunk. Each ribbon has half a turn, and is brightest along its middle.
function ribbons(around, up) {
  var place = mod(up * turns + around - spin, 1), light = clamp(triangle(place * 2) * 2.4 - 1, 0, 1)
  light *= light
  if (hasPalette()) paintColor(place * 2, 1, light)
  else if (place < 0.5) rgb(red * light, green * light, blue * light)
  else rgb(otherRed * light, otherGreen * light, otherBlue * light)
}

// Flat LEDs show the front half of the tree.
export function render(index) { ribbons(0, 2 * index / pixelCount) }
export function render2D(index, x, y) { ribbons(x / 2, 1 - y) }
export function render3D(index, x, y, z) { ribbons(atan2(z - 0.5, x - 0.5) / PI2, 1 - y) }
