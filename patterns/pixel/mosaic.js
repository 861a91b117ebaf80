// Tiles of stained glass that each turn slowly to another colour.

var SIDE = pixelMapDimensions() ? sqrt(pixelCount) : pixelCount, speed = 1, tiles = 4, now, lead
// Ruby, amber, emerald, sapphire and amethyst. Each is held, so that few tiles are between two colours.
setPalette([
  0, 1, 0, 0.02, 0.14, 1, 0, 0.02, 0.2, 1, 0.4, 0, 0.34, 1, 0.4, 0, 0.4, 0, 0.8, 0.1, 0.54, 0, 0.8, 0.1,
  0.6, 0, 0.12, 1, 0.74, 0, 0.12, 1, 0.8, 0.45, 0, 0.9, 0.94, 0.45, 0, 0.9, 1, 1, 0, 0.02,
])

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }
export function sliderTiles(v = 0.25) { tiles = round(mix(2, 10, v)) }

// The black lead between tiles is about one LED wide, where there is room for it.
export function beforeRender(delta) {
  now = phase(1 / speed)
  lead = tiles / SIDE * (pixelMapDimensions() ? 1 : 3)
  lead = lead > 0.4 ? 0 : max(lead, 0.1)
}

// A tile's number, scrambled, gives its colour and its pace. The sun comes and goes behind it.
function glass(tile) {
  var own = frac(tile * 0.382)
  var place = own + now * (2 + tile % 2), light = 0.4 + 0.6 * wave(own * 13 + now * 17)
  if (hasPalette()) paintHsv(place, 1, light)
  else paint(place, light)
}

export function render(index) {
  var along = (index + 0.5) / pixelCount * tiles * 3
  if (frac(along) < 1 - lead) glass(floor(along))
}

// Every second row is shifted, as bricks are.
export function render2D(index, x, y) {
  var down = y * (tiles - lead) + lead * 0.5, across = x * (tiles - lead) + lead * 0.5 + floor(down) * 0.5
  if (frac(down) < 1 - lead && frac(across) < 1 - lead) glass(floor(down) * 12 + floor(across))
}
