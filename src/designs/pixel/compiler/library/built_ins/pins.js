// The built-ins for the `gpio` pins. Those are always inputs with a pull-up, and any other pin reads 0.

var LOW = 0, HIGH = 1, INPUT = 1, OUTPUT = 2, INPUT_PULLUP = 5, INPUT_PULLDOWN = 9, INPUT_PULLDOWN_16 = 4

function pinMode() {}

function digitalRead(pin) {
  "inline with a constant"
  var bit = pin == $GPIO_0 ? 1 : pin == $GPIO_1 ? 2 : pin == $GPIO_2 ? 4 : pin == $GPIO_3 ? 8 : 0
  return bit && !($lowPins() & bit)
}
