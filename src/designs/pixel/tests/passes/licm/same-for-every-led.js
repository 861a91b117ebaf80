// The product leaves the loop over the LEDs, and the sum stays in it.
var phase
export function beforeRender(delta) { phase += delta }
export function render(index) { hsv(index + phase * 0.37, 1, 1) }
// check: $(product=t\d+) = Multiply $(=\S+), 0.37
// check: $(each_led=L\d+):
// check: Add $(=\w+), $product
// check: Next $each_led
