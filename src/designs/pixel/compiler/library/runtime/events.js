// The rules for pins, buttons and a remote, which follow the logic's event log.

// The contacts are the pins and then the buttons. A one is for low.
var $HAS_CONTACTS = $HAS_PIN_RULES || $HAS_BUTTON_RULES, $CONTACTS = $PINS + 2, $contacts = 0
// For a pin, the ticks of the `for` that begins as it goes back. For a button, when it was pressed, while that may yet act.
var $contactTicks = array($CONTACTS)
// A tap often lasts for a repeat or two.
var $IGNORED_REPEATS = 2
var $eventsTaken = 0, $upperHalf = 0, $repeats = 0
// The last code from a remote, with $HAS_KEY.
var $lastKey = 0

// Fires the rules that match. Gives the longest `for` of those that are for only one direction of a pin.
function $happen(event, reach) {
  "never inline"
  var longest = 0
  // What a button usually does is listed last, as rules that match only while this bit is set.
  event |= $UNHANDLED
  for ($rule = $EVENT_TABLE; $rule < $EVENT_TABLE + $EVENT_RULES * $RULE_BYTES; $rule += $RULE_BYTES) {
    var mask = $field($MASK_FIELD)
    if ((event & mask) != $field($EVENT_FIELD)) continue
    if ($HAS_NARROWED_EVENTS) {
      $readLimits()
      if ($days && !($localTime && $isOnDay($dayOf($localTime)) && $isBetween($localTime))) continue
    }
    $reach = reach
    var ticks = $fire(0)
    if (mask & 1) longest = $max(longest, ticks)
    event &= $UNHANDLED - $ULP
  }
  return longest
}

// The variant is 1 for a pin that has gone low, and for a button that has been held.
function $happenAt(contact, variant) { "never inline"; return $happen($CONTACT_EVENT + contact + contact + variant, $BY_HAND | $lateness) }

function $takePin(pin, isLow) {
  var before = $contactTicks[pin]
  $ticksLeft = $max($ticksLeft, before)
  var after = $contactTicks[pin] = $happenAt(pin, isLow)
  $heldPins += !before - !after
}

function $takeButton(button, isDown, uptime) {
  var waitsForRelease = $HELD_BUTTONS & button - $PINS + 1, mayAct = $contactTicks[button]
  $contactTicks[button] = 0
  if (!isDown) {
    if (mayAct && waitsForRelease) $happenAt(button, 0)
  } else if ($present & $OFF) {
    $reach = $BY_HAND
    $switch(0)
  } else {
    $contactTicks[button] = uptime
    if (!waitsForRelease) $happenAt(button, 0)
  }
}

function $takeContacts(levels, uptime) {
  "never inline"
  for (var contact = 0, bit = 1; contact < $CONTACTS; contact++, bit += bit) {
    var hasChanged = (levels ^ $contacts) & bit, isLow = (levels & bit) != 0
    if (contact < $PINS) {
      if ($HAS_PIN_RULES && hasChanged) $takePin(contact, isLow)
    } else if ($HAS_BUTTON_RULES) {
      var pressedAt = $contactTicks[contact]
      if (pressedAt && ((uptime - pressedAt) & $UPTIME_MASK) >= $HOLD_TICKS) {
        $contactTicks[contact] = 0
        $happenAt(contact, 1)
      }
      if (hasChanged) $takeButton(contact, isLow, uptime)
    }
  }
  $contacts = levels
}

function $takeKey(word) {
  var half = word & $HALF_CODE
  if (!(word & $IS_LOWER_HALF)) return $upperHalf = half * 4096
  $repeats = word & $IS_REPEAT && $repeats + 1
  $lastKey = $upperHalf | half | $HAS_KEY
  if (!$repeats || $repeats > $IGNORED_REPEATS) $happen($upperHalf | half, $repeats ? $BY_HAND | $REPEATED : $BY_HAND)
}

function $takeEvents() {
  // Of what has happened while frames were streamed, only the pins' present levels still matter.
  if ($lateness && $frameCycles) {
    $eventsTaken = $eventCount()
    if ($HAS_BUTTON_RULES) $contactTicks[$PINS] = $contactTicks[$PINS + 1] = 0
    if ($HAS_CONTACTS) $takeContacts($lowPins(), 0)
  }
  for (; $eventsTaken != $eventCount(); $eventsTaken = ($eventsTaken + 1) & $LAST_EVENT) {
    var word = $event($eventsTaken), uptime = $uptime()
    if ($HAS_REMOTE && word & $IS_KEY) $takeKey(word)
    else if ($HAS_CONTACTS) $takeContacts(floor(word * $TO_CONTACTS), uptime - ((uptime - word) & $EVENT_TICKS))
  }
  // A button that is down may have become a held one.
  if ($HAS_BUTTON_RULES && $contacts >= 1 << $PINS) $takeContacts($contacts, $uptime())
}
