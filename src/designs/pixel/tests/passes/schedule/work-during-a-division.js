// The product is taken while the divider works.
export function render(index) { hsv(1 / index, index * 0.37, 1) }
// check: Start Divide 1,
// check: $(saturation=t\d+) = Multiply $(=\w+), 0.37
// check: $(hue=t\d+) = Collect Divider
// nextln: HueAndSaturation $hue, $saturation
