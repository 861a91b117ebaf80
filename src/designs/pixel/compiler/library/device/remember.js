// Keeps what was last chosen by hand in the flash's log.
//
// A choice is a show times four, plus the brightness's halvings. An entry is two bytes: the choice in its low ten bits,
// and above them the count of its zero bits. A write that is cut short leaves ones where zeros were meant, which can only
// lower the one count and raise the other, so such an entry is never taken for a choice. Offsets and entries are in a
// number's 32 bits.

var $CHOICES = 1024, $STEPS = 4, $ERASED = $FRACTION, $ENTRY_BYTES = 2 * $ULP
// The last entry stays erased, so that every offset lies within the log.
var $LOG_FULL = $LOG_BYTES - $ENTRY_BYTES
// At power-up, no more entries than this are passed over. More can only be what something else has left in the flash.
var $MAX_BROKEN_ENTRIES = 64

function $entryFor(choice) {
  "never inline"
  var entry = choice
  for (var bit = 1; bit < $CHOICES; bit += bit) if (!(choice & bit)) entry += $CHOICES
  return entry * $ULP
}

// The board's USB chip can garble a read, so two must agree.
function $entryAt(offset) {
  "never inline"
  for (var earlier = -1; ; earlier = entry) {
    $open($LOG_ADDRESS + offset)
    var entry = $fraction()
    $releaseFlash()
    if (entry == earlier) return entry
  }
}

// Entries are only ever appended, so a binary search finds the first that is erased.
function $endOfLog() {
  "never inline"
  var end = 0
  for (var step = $LOG_BYTES * 0.5; step >= $ENTRY_BYTES; step *= 0.5) if ($entryAt(end + step - $ENTRY_BYTES) != $ERASED) end += step
  return end
}

// Sets the brightness from the log's last valid entry, and gives its show.
function $recall(otherwise) {
  var offset = $endOfLog()
  for (var tries = 0; offset > 0 && tries < $MAX_BROKEN_ENTRIES; tries++) {
    var entry = $entryAt(offset -= $ENTRY_BYTES), choice = (entry * 256 * 256) & ($CHOICES - 1)
    if (entry == $entryFor(choice)) {
      $setHalvings(choice & ($STEPS - 1))
      return floor(choice / $STEPS)
    }
  }
  return otherwise
}

function $presentChoice() { return $chosenShow * $STEPS + $halvings() }

// A run of presses is written once, when it is over.
function $remember() {
  var choice = $presentChoice()
  if ($rarely(choice != $seenChoice)) {
    $seenChoice = choice
    $seenAt = $uptime()
  }
  if ($rarely(choice != $savedChoice && $ticksSince($seenAt) >= $SETTLING_TICKS)) $save(choice)
}

function $save(choice) {
  "never inline"
  var offset = $endOfLog(), entry = $entryFor(choice)
  if (offset < $LOG_FULL) {
    $program(offset * 256 + entry * 0.00390625)
    $program((offset + $ULP) * 256 + (entry & 255 * $ULP))
  }
  $savedChoice = choice
}
