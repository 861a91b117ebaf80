// The same product is computed once.
export function render(index) { hsv(index * 0.37, 1, index * 0.37) }
// check: $(product=t\d+) = Multiply $(=\w+), 0.37
// not: , 0.37
// check: HueAndSaturation $product, 1
// nextln: ValueOrBlue 0, $product
