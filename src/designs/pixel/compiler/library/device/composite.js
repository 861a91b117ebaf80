// The passes before and after a composite. A stretch is two numbers in a list: its first LED, and its last.

function $setColor(red, green, blue) { $redAndGreen(red, green); $valueOrBlue(0, blue) }

function $clear(stretches) {
  "never inline"
  $paintMode($COMPOSITE_MODE)
  $setColor(0, 0, 0)
  for (var i = 0; i < stretches.length; i += 2) {
    $setLed(stretches[i])
    $setLastLed(stretches[i + 1])
    $eachLed($nothing)
  }
}

// The last pass adds black to the stretches that the composite has, and makes the rest black, which is quicker.
// Gives the cycles that the frame lasted.
var $painted = 0, $edgeNumber = 0, $nextEdge = 0

function $finishComposite(painted) {
  "never inline"
  $painted = painted
  $edgeNumber = 0
  $nextEdge = painted[0]
  $paintMode($PLAIN_MODE)
  var cycles = $eachLed($finishLed)
  $paintMode($PLAIN_MODE)
  return cycles
}

function $finishLed(index) {
  "inline"
  if ($rarely(index == $nextEdge)) {
    var isInside = ++$edgeNumber & 1
    $paintMode(isInside ? $KEEPING_MODE : $PLAIN_MODE)
    $nextEdge = $edgeNumber < $painted.length ? $painted[$edgeNumber] + isInside : $LEDS
  }
}
