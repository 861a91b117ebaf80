// The code has its source's lines, and shows a constant or a global in place of the register that holds it.
var width = 6
export function render(index) {
  if (index < 3) hsv(index / width, 1, 1)
}
// check: ; address, word, cycles, instruction
// check: r$(=\d+) (10922.66667), 10922.66667
// check: ; 4: if (index < 3) hsv(index / width, 1, 1)
// nextln: $(=[0-9a-f]{8})   1  BranchNotLess  $(index=r\d+), 3, @
// nextln: 2  Reciprocal     $(hue=r\d+), $index, 10922.66667
// nextln: 1  Color          0, $hue, 1
// nextln: 1  Color          2, 0, 1
// nextln: ; the library
// check: Add            r$(=\d+) ($$msHigh), $$msHigh
