// A command seldom ends a show, so the code for that goes behind the frame loop.
export function render(index) { hsv(index, 1, 1) }
// check: Output Off
// not: Halt
// check: Next
// check: Halt Asked
