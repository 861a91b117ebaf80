// The built-ins for time, and the show's schedule.

// The clock counts milliseconds in the 32 bits of $msLow, up to 2 to the 30th, and then in $msHigh. So an
// interval's own 32 bits are its period in milliseconds.
var $msFraction = 0, $spareCycles = 0

function time(interval) { return interval < 0 ? -$phase(-interval) & $FRACTION : $phase(interval) }

function $phase(period) {
  var ms = $msLow % period
  if ($rarely($msHigh)) ms = $afterWeeks(ms, period)
  return period < 0.5 ? (ms * 256 * 256 + $msFraction) / (period * 256 * 256) : ms / period
}

// Adds what the clock's high word leaves over.
function $afterWeeks(ms, period) {
  "never inline"
  for (var high = $msHigh % period, i = 0; i < 30; i++) high = $addModulo(high, high, period)
  return $addModulo(ms, high, period)
}

function $addModulo(a, b, modulus) { return a >= modulus - b ? a - (modulus - b) : a + b }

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

// In milliseconds: the fade in, the show's length or 0 for none, and the fade out. They are filled in after compiling.
var $schedule = [0, 0, 0], $FADE_IN = 0, $LENGTH = 1, $FADE_OUT = 2

function sequencerNext() { $endShow() }
