// A taken branch costs four cycles and a jump one, so the loop is left by a branch and goes round by a jump.
export function render(index) {
  var sum = 0.37
  do sum += 0.37; while (sum < index)
  hsv(sum, 1, 1)
}
// check: , 0.37
// check: BranchNotLess
// nextln: Jump
