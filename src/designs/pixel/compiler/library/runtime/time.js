// The time of day. A time is the seconds since 2000 began, in a number's 32 bits, and 0 while it is unknown.

// A second is no whole number of slow ticks, so $clockPhase counts sixteenths of them.
var $TICKS_PER_SECOND = 195.3125, $PHASE_PER_SECOND = 3125
// A greater change than this is not a correction but another time, for which the rules are caught up.
var $MAX_CORRECTION = 300 * $ULP

// The zone's table has two words for each change: when it comes, and the offset from then on. The one that was last
// looked up is kept.
var $CHANGE_BYTES = 2 * $WORD_BYTES
var $change = 0, $changeBegins = 0, $changeEnds = 0, $offset = 0

function $toLocal(utc) {
  "never inline"
  while (utc < $changeBegins || utc >= $changeEnds) {
    var address = $ZONE_TABLE + ($change += utc < $changeBegins ? -$CHANGE_BYTES : $CHANGE_BYTES)
    $changeBegins = $flashWord(address - $CHANGE_BYTES)
    $offset = $flashWord(address - $WORD_BYTES)
    $changeEnds = $flashWord(address)
  }
  return utc + $offset
}

function $setClock(utc) {
  "inline"
  if ($TIMED_RULES && abs(utc - $utc) > $MAX_CORRECTION) $firedUntil = $nextDue = 0
  $utc = utc
}

function $followClock() {
  "never inline"
  $localTime = $ZONE_TABLE ? $toLocal($utc) : $utc
  if ($TIMED_RULES && $localTime >= $nextDue) $fireTimedRules()
}

function $keepTime(ticks) {
  var seconds = (ticks + $clockPhase / 16) / $TICKS_PER_SECOND
  $clockPhase += ticks * 16 - seconds * $PHASE_PER_SECOND
  if (!seconds) return
  if ($utc) $utc += seconds
  if ($HAS_RTC) $followRtc()
  if ($utc > 0) $followClock()
}

// The command `time`.
function $takeTime() {
  if ($HAS_RTC) $writeRtc()
  $setClock($command[1])
  $clockPhase = 0
  $followClock()
}
