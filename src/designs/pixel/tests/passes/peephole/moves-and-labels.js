// Each sum goes straight into its variable, and the labels that nothing jumps to are gone.
export function render(index) {
  var sum = 0
  for (var i = 0; i < index; i++) sum += 0.37
  hsv(sum, 1, 1)
}
// check: $(sum=v\d+) = Add $(=v\d+), 0.37
// nextln: $(i=v\d+) = Add $(=v\d+), 1
// check: BranchLess $i
// nextln: HueAndSaturation $sum, 1
