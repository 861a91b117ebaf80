// For a tree: level bands rise from its foot to its tip, each in the next colour.

var speed = 1, bands = 3, rise

setPalette(rainbowPalette)

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderBands(v = 0.28571) { bands = mix(1, 8, v) }

// So many bands go once through the palette.
var ROUND = hasPalette() ? paletteSize() : 6
export function beforeRender(delta) { rise = phase((hasPalette() ? 0.02 * ROUND : 0.12) / speed) * ROUND }

// A band has a sharp upper edge, and fades to black below.
function band(up) {
  var place = up * bands + ROUND - rise, part = frac(place), light = clamp(min(part * 2 - 0.5, (1 - part) * 8), 0, 1)
  if (hasPalette()) paintColor(place, 1, light * light)
  else paint(floor(place) / ROUND, light * light)
}

export function render(index) { band(index / pixelCount) }
export function render3D(index, x, y, z) { band(1 - y) }
