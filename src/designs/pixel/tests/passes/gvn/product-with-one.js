// The weight is known to be 1 only once the copy has been looked through.
export function render(index) { var weight = 2; weight -= 1; hsv(index * weight, 1, 1); weight++ }
// check: $(each_led=L\d+):
// check: HueAndSaturation $(index=v\d+), 1
// check: Add $index, 1
