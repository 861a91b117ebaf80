// The wire runs along the rows. The root of x comes from a table, and that of y is taken only as the row changes.
export function render2D(index, x, y) { hsv(sqrt(x), 1, sqrt(y)) }
// check: $(of_x=t\d+) = Root
// check: Store $(=\w+), $of_x
// check: BranchEqual $(=.*), $(same_row=L\d+)
// check: Root
// check: $same_row:
// check: HueAndSaturation
