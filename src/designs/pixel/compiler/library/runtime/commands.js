// Does a command, whatever it has come from. protocol.rs has their format.

// The command that is being done: a head of its kind, a number and a control's key; an argument; and a control's values.
// One more word is for controls.js.
var $command = array($COMMAND_WORDS + $IS_RESIDENT)

function $kind() { "inline"; return $command[0] & -256 }
function $number() { "inline"; return $command[0] & 255 }

// It matters to a lean show only that a choice is remembered.
function $noteShowReach() {
  "inline"
  if (!$IS_LEAN || $REMEMBERS) $showReach = $IS_LEAN ? $BY_HAND : $reach
}

function $beginShow(show) {
  if ($HAS_SHOW_TABLE) $noteLength(show)
  if (!$IS_LEAN) {
    $setShow(show)
    if (!($reach & $PRESENT) || $HAS_FOR && $reach & $AGAIN && show == $targetShow()) return
    $leavesForPlusOne = $nextSteps = $listSteps = 0
  }
  $wantedPlusOne = show + 1
  $noteShowReach()
}

function $stepShow(steps) {
  "inline"
  if (!$HAS_FOR || $reach & $PRESENT) {
    $nextSteps += steps
    $noteShowReach()
    if ($HAS_SHOW_TABLE || $HAS_FOR) $leavesForPlusOne = 0
  }
}

// Gives whether the command is one that it knows. A control is left to the caller.
function $obey() { "never inline"; return $obeyInline() }

function $obeyInline() {
  "inline"
  var kind = $kind(), isOff = 0
  if (kind == $SHOW_MESSAGE && $number() < $showCount) $beginShow($number())
  else if (kind == $NEXT_MESSAGE || !$IS_LEAN && kind == $PREVIOUS_MESSAGE) $stepShow($IS_LEAN || kind == $NEXT_MESSAGE ? 1 : -1)
  else if (kind == $OFF_MESSAGE) isOff = 1
  else if (kind != $ON_MESSAGE) {
    if ($IS_LEAN) return 0
    var state = $HAS_FOR && !($reach & $PRESENT) ? $lasting : $present
    isOff = -1
    if (kind == $TOGGLE_MESSAGE) isOff = state & $OFF ^ 1
    else if (kind == $LEVEL_MESSAGE) $setLevel($command[1])
    else if (kind == $LEVEL_STEP_MESSAGE) $setLevel(1 - (state & $DIMMING) + $command[1])
    else if (kind == $DIM_MESSAGE) $dim()
    else return 0
  }
  if ($IS_LEAN || isOff >= 0) $switch(isOff)
  if (!$IS_LEAN) $glideMs = $GLIDE_MS
  return 1
}
