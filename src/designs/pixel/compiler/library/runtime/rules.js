// What all rules share: their hours and days, their commands, `for` and `then`. control/tables.rs has their format in the flash.

// A bit of $reach: a `for` is running already. Two more are $LATE, for a rule that is caught up, and $REPEATED, for a key that is held.
var $AGAIN = 8

// The address of the rule that is being looked at, and those of its words that say when it applies.
var $rule = 0, $days = 0, $from = 0, $until = 0

function $field(offset) { "never inline"; return $flashWord($rule + offset) }

function $readLimits() {
  "never inline"
  $days = $field($DAYS_FIELD)
  if (!$HAS_BETWEEN) return
  $from = $field($FROM_FIELD)
  $until = $field($UNTIL_FIELD)
}

function $dayOf(time) { "inline"; return floor(time / $DAY) }

// A date is its place in a leap year.
function $isOnDay(day) {
  "never inline"
  var place = day % $LEAP_CYCLE, date = (place - 1) % 365
  date = place < 366 ? place : date + (date >= $LEAP_DAY)
  // $days has the first date above the point, the count of dates in its top 9 bits below, and then the weekdays.
  return $days & $WEEKDAY_BITS[day % 7] && (date + 366 - floor($days)) % 366 < floor(($days & $FRACTION) * 512)
}

// The sun did not rise or set, on the day that was last looked up. Its time then is one that suits `between`.
var $lacksSun = 0

// A time of day is seconds times 8, from midnight or from one of the sun's columns.
function $timeOn(day, timeOfDay) {
  "never inline"
  var column = timeOfDay & $SUN_COLUMNS, time = day * $DAY
  if ($SUN_TABLE && ($lacksSun = column)) {
    var entry = $flashWord($SUN_TABLE + (day % $LEAP_CYCLE * 8 * $ULP + (column - $ULP) * 4))
    $lacksSun = entry & $ULP
    time += entry * 0.5
    if ($ZONE_TABLE) time = $toLocal(time)
  }
  return time + timeOfDay * 0.125
}

function $isBetween(time) {
  "never inline"
  if (!$HAS_BETWEEN || $from == $until) return 1
  var day = $dayOf(time), hasBegun = time >= $timeOn(day, $from), isBeforeEnd = time < $timeOn(day, $until)
  return $until & $CROSSES_MIDNIGHT ? hasBegun | isBeforeEnd : hasBegun & isBeforeEnd
}

// Each command follows a word with the bits of $reach for which it is skipped. A word of 0 ends the list.
function $obeyAll(address) {
  "never inline"
  for (var skips; skips = $flashWord(address); address += $WORD_BYTES) {
    for (var place = 0; place < $COMMAND_WORDS; place++) $command[place] = $flashWord(address += $WORD_BYTES)
    if ($reach & skips) continue
    if ($kind() == $CONTROL_MESSAGE) $queueControl()
    else $obey()
  }
}

// The slow ticks until the last `for` is over, and the pins that have yet to go back.
var $ticksLeft = 0, $heldPins = 0

// Gives the ticks of its `for`.
function $fire(ticksAgo) {
  "never inline"
  var ticks = $HAS_FOR && $field($FOR_FIELD)
  if (ticks) {
    if (ticks <= ticksAgo) return 0
    $reach = $reach & ($LATE | $REPEATED) | $PRESENT | $isTemporary
    $isTemporary = $AGAIN
    $ticksLeft = $max($ticksLeft, ticks - ticksAgo)
  }
  $obeyAll($field($COMMANDS_FIELD))
  return ticks
}

function $keepTemporary(ticks) {
  $ticksLeft = $max($ticksLeft - ticks, 0)
  if (!$isTemporary || $ticksLeft | $heldPins) return
  var show = $showOf($present = $lasting)
  if ($dropTemporaryControls() || show != $targetShow()) $leavesForPlusOne = show + 1
  $isTemporary = 0
  $glideMs = $GLIDE_MS
}

// The shows' table has two words for each: the address of its `then`, and its seconds if it does not just lead on through the playlist.
function $showEntry(show) { "inline"; return $SHOW_TABLE + show * (8 * $ULP) }

// Such a show is not one to come back to after a power cut, and while rules are caught up it may be over already.
function $noteLength(show) {
  var seconds = $flashWord($showEntry(show) + $WORD_BYTES)
  if (seconds) $reach &= ~$CHOSEN & -1
  if ($TIMED_RULES) $due[$TIMED_RULES] = seconds && $firingTime + seconds
}

// `on` will begin the playlist.
function $leaveForPlaylist() {
  "never inline"
  $setShow($FIRST_LISTED)
  $leavesForPlusOne = $FIRST_LISTED + 1
}

// Does the show's `then`.
function $finishShow() {
  "never inline"
  var show = $targetShow()
  $obeyAll($flashWord($showEntry(show)))
  if ($present & $OFF || $reach & $LATE && show == $targetShow()) $leaveForPlaylist()
}
