// A command seldom ends a show, so the code for that goes behind a jump, and is reached by a branch that is seldom taken.
export function render(index) { hsv(index, 1, 1) }
// check: Output Off
// check: Jump
// nextln: $(=L\d+):
// nextln: Halt Asked
