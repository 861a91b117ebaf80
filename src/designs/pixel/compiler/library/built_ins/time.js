// The built-ins for time. The clock counts milliseconds in a number's 32 bits, so an interval's own 32 bits are its period
// in milliseconds.

function time(interval) { return interval < 0 ? -$partOf(-interval) & $FRACTION : $partOf(interval) }

// `state` has two words for each number: the last interval, plus a step so that 0 is none, and how far the phase is ahead of `time`.
function phase(interval, number, state) {
  "keeps state"
  var at = floor(number) * 2, last = state[at] - $ULP, now = $timeByCall(interval)
  if (last != interval) {
    if (state[at]) state[at + 1] += $timeByCall(last) - now
    state[at] = interval + $ULP
  }
  return (now + state[at + 1]) & $FRACTION
}

function $timeByCall(interval) { "never inline"; return time(interval) }

function $partOf(period) {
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
