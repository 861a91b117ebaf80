// Every LED loads the same element, and nothing stores while they do.
var hues = [0.1, 0.5, 0.8], turn
export function beforeRender() { hues[turn = (turn + 1) % 3] += 0.01 }
export function render(index) { hsv(hues[turn] + index, 1, 1) }
// check: Store
// check: ValueOrBlue
// check: $(hue=t\d+) = Load
// nextln: $(each_led=L\d+):
// not: Load
// check: Add $hue,
// check: Next $each_led
