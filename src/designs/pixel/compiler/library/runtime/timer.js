// Switches the lights off and on by turns. Its times are slow ticks, in a number's 32 bits. A period is no whole number
// of those, so what is left over is carried to the next, and the timer does not drift.

function $keepTimer(ticks) {
  $timerTicks += ticks
  // A button or a command has lit the lights early.
  if ($timerIsOff && !($IS_LEAN ? $isOff() : $lasting & $OFF)) $timerIsOff = $timerTicks = $timerCarry = 0
  if ($rarely($timerTicks >= ($timerIsOff ? $OFF_TICKS : $ON_TICKS))) $endPeriods()
}

// Live frames stop a show's code, so more than one period may have passed.
function $endPeriods() {
  "never inline"
  while ($timerTicks >= ($timerIsOff ? $OFF_TICKS : $ON_TICKS)) {
    $timerCarry += $timerIsOff ? $OFF_FRACTION : $ON_FRACTION
    $timerTicks -= ($timerIsOff ? $OFF_TICKS : $ON_TICKS) + floor($timerCarry) * $ULP
    $timerCarry &= $FRACTION
    $timerIsOff = !$timerIsOff
  }
  $reach = $timedReach()
  $switch($timerIsOff)
}
