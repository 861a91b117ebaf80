// The built-in for time. The clock counts milliseconds in a number's 32 bits, so an interval's own 32 bits are its period
// in milliseconds.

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
