// What changes in every frame stays in the loop, so the first root has a table and the second has none.
var phase
export function beforeRender(delta) { phase += delta }
export function render2D(index, x, y) { hsv(sqrt(sqrt(x * y) + phase), 1, 1) }
// check: $(root=v\d+) = Root
// check: Store $(=\w+), $root
// check: $(kept=t\d+) = Load
// check: Add $kept,
// check: Root
