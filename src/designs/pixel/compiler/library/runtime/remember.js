// Keeps what was last chosen by hand in the flash's log.
//
// An entry is a word: a state in its low 25 bits, and above them the count of that state's zero bits. A write that is cut short
// leaves ones where zeros were meant, which can only lower the one count and raise the other, so such an entry is never taken
// for a choice. Offsets are in a number's 32 bits.

var $STATES = 512, $ERASED = -$ULP
// The last entry stays erased, so that every offset lies within the log.
var $LOG_FULL = $LOG_BYTES - $WORD_BYTES
// At power-up, no more entries than this are passed over. More can only be what something else has left in the flash.
var $MAX_BROKEN_ENTRIES = 64
var $REMEMBERED = $DIMMING | $SHOW | ($REMEMBERS_OFF ? $OFF : 0)

function $entryFor(state) {
  var entry = state
  for (var bit = $ULP; bit < $STATES; bit += bit) if (!(state & bit)) entry += $STATES
  return entry
}

// The state of the log's last valid entry. Entries are only ever appended, so a binary search finds the first that is erased.
function $recall(otherwise) {
  $logEnd = 0
  for (var step = $LOG_BYTES * 0.5; step >= $WORD_BYTES; step *= 0.5) {
    if ($flashWord($LOG_ADDRESS + $logEnd + step - $WORD_BYTES) != $ERASED) $logEnd += step
  }
  for (var offset = $logEnd, tries = 0; offset > 0 && tries < $MAX_BROKEN_ENTRIES; tries++) {
    var entry = $flashWord($LOG_ADDRESS + (offset -= $WORD_BYTES)), state = entry & ($STATES - $ULP)
    if (entry == $entryFor(state)) return state & $REMEMBERED
  }
  return otherwise
}

// A run of presses is written once, when it is over.
function $remember(ticks, isUrgent) {
  var choice = $chosen & $REMEMBERED
  $settlingTicks = choice == $seenChoice ? $max($settlingTicks - ticks, 0) : $SETTLING_TICKS
  $seenChoice = choice
  if (choice == $savedChoice || $settlingTicks && !isUrgent || $logEnd == $LOG_FULL) return
  for (var entry = $entryFor($savedChoice = choice), count = 0; count < 4; count++) {
    $program($logEnd * 256 + $topByte(entry))
    $logEnd += $ULP
    entry *= 256
  }
}
