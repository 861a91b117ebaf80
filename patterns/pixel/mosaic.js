// Tiles of stained glass that each turn slowly to another colour.

var speed = 1, tiles = 4, now
setPalette(autumnPalette)

export function sliderSpeed(v) { speed = pow(4, 2 * v - 1) }
export function sliderTiles(v) { tiles = round(mix(2, 10, v)) }

export function beforeRender(delta) { now = time(1 / speed) }

// A tile's number, scrambled, gives its colour and its pace. Its edges are darker, as the lead is.
function glass(tile, middle) {
  var own = mod(tile * tile * 0.1372 + tile * 0.618, 1)
  paint(own + now * (2 + floor(own * 5)), min(0.1 + middle * 2, 0.3 + 0.7 * wave(own * 13 + now * 11)))
}

export function render(index) {
  var along = index / pixelCount * tiles * 2
  glass(floor(along), triangle(along))
}

// Every second row is shifted, as bricks are.
export function render2D(index, x, y) {
  var down = y * tiles, across = x * tiles + floor(down) * 0.5
  glass(floor(down) * 11 + floor(across), min(triangle(across), triangle(down)))
}
