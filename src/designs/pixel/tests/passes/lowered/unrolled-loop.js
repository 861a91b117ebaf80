// A short loop for each LED becomes copies, in which the counter is a constant.
export function render(index) {
  for (var sum = 0, i = 1; i < 4; i++) sum += index * (i + 0.25)
  hsv(sum, 1, 1)
}
// check: Multiply $(=\w+), 1.25
// check: Multiply $(=\w+), 2.25
// check: Multiply $(=\w+), 3.25
// not: 4.25
// check: HueAndSaturation
