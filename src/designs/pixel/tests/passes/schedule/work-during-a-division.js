// The product is taken while the divider works.
var frames
export function beforeRender() { frames++ }
export function render(index) { hsv(1 / (index + frames), index * 0.37, 1) }
// check: Start Divide 1,
// check: $(saturation=t\d+) = Multiply $(=\w+), 0.37
// check: $(hue=t\d+) = Collect Divider
// nextln: HueAndSaturation $hue, $saturation
