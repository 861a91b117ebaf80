// A variable that never changes is folded, and dividing by it becomes multiplying by its reciprocal.
var width = 6
export function render(index) {
  if (index < 3) hsv(index / width, 1, 1)
}
// check: BranchNotLess $(index=v\d+), 3
// check: $(hue=t\d+) = Reciprocal $index, 10922.66667
// check: HueAndSaturation $hue, 1
