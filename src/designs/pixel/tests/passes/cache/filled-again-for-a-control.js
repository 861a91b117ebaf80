// The table is filled again in any frame in which the control's value differs from its copy.
var phase, size = 1
export function sliderSize(v = 1) { size = v }
export function beforeRender(delta) { phase += delta }
export function render2D(index, x, y) { hsv(sqrt(x * y * size) + phase, 1, 1) }
// check: Xor size, cached
// check: BranchEqual $(=.*), $(is_current=L\d+)
// check: Root
// check: $is_current:
// not: Root
// check: HueAndSaturation
