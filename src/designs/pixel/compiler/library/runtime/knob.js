// A knob that turns the level or the show.

// A usual knob has 20 detents in a turn. It stops at a 64th of the light.
var $KNOB_STEP = 0.0625, $KNOB_LOWEST = 0.125

function $keepKnob() {
  var steps = $knobSteps()
  if (!steps) return
  $switch(0)
  if ($KNOB_CHOOSES) {
    $listSteps += steps
    $showReach = $BY_HAND
  } else if (!$IS_LEAN) $setLevel($max($level() + steps * $KNOB_STEP, $min($level(), $KNOB_LOWEST)))
  else {
    var level = clamp($level() + steps * $KNOB_STEP, $KNOB_LOWEST, 1)
    $present += $level() - level
    $cut = 1 - level * level
  }
}

var $keptKnobPlusOne = 0

// The show turns a slider by itself. That value then takes the place of any that a command gave.
function $keepKnobAsControl() {
  if ($keptKnobPlusOne == $knobValuePlusOne) return
  $command[0] = $KNOB_HEAD
  $command[1] = 0
  $command[2] = ($keptKnobPlusOne = $knobValuePlusOne) - 1
  $keepControl()
}
