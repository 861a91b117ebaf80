// The effect's functions come first, then what runs at its start.
var width = 6
export function render(index) {
  if (index < 3) hsv(index / width, 1, 1)
}
// check: function render(index)
// nextln: if (Less index 3)
// nextln: do (Call hsv (Divide index width) 1 1)
// check: do (Assign width 6)
// nextln: do (Call $$play)
