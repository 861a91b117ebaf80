// The root depends only on the LED's place, so it is stored once and loaded in each frame.
var phase
export function beforeRender(delta) { phase += delta }
export function render2D(index, x, y) { hsv(sqrt(x * x + y * y) + phase, 1, 1) }
// check: $(root=v\d+) = Root
// check: Address $(table=\S+),
// check: Store $(=\w+), $root
// not: Root
// check: Load $table,
// not: Root
// check: HueAndSaturation
