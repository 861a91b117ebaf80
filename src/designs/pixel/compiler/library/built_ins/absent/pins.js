// With no `gpio` pins.

var LOW = 0, HIGH = 1, INPUT = 1, OUTPUT = 2, INPUT_PULLUP = 5, INPUT_PULLDOWN = 9, INPUT_PULLDOWN_16 = 4

function pinMode() {}
function digitalRead() {}
