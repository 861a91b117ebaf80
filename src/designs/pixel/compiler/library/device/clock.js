// The show's clock. It counts milliseconds in the 32 bits of $msLow, up to 2 to the 30th, and then in $msHigh.

var $msFraction = 0, $spareCycles = 0

// Gives the milliseconds that so many cycles make. No cycle is lost, so the clock does not drift.
function $advanceClock(cycles) {
  var total = $spareCycles + cycles, ms = total / $CYCLES_PER_MS, delta = ms - $msFraction
  $spareCycles = total % $CYCLES_PER_MS
  $msFraction = ms & $FRACTION
  $msLow += floor(ms) * $ULP
  if ($msLow >= 16384) {
    $msLow -= 16384
    $msHigh += $ULP
  }
  return delta
}
