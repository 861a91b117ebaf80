// The chooser: a program of its own that runs before every show, and says which that is.

// $PLAYLIST has each show's address with its flags, and last the content's hash.
var $SHOWS = $PLAYLIST.length - 1
// Any number will do that takes long to come round.
var $SEED_STEP = 12345.6789

function $isListed(show) { return !($PLAYLIST[show] & $UNLISTED_SHOW) }

// Those that time, a shuffle and `next` lead to, of which there is at least one.
var $listed = array($SHOWS), $listedCount = 0

function $list() {
  for (var show = 0; show < $SHOWS; show++) if ($isListed(show)) $listed[$listedCount++] = show
}

function $stepInList(steps) {
  "never inline"
  for (var direction = steps < 0 ? -1 : 1; steps; ) {
    $position = mod($position + direction, $SHOWS)
    if ($isListed($position)) steps -= direction
  }
}

function $beginRound() {
  "never inline"
  if (!$SHUFFLES || !$isListed($position)) return
  $roundFirst = $position
  $roundPlace = 0
  $roundSeed += $SEED_STEP
}

// Fisher and Yates's shuffle of all but the round's first show, as far as a place. Only its seed is kept.
var $order = array($SHOWS)

function $showAtPlace(place) {
  "never inline"
  for (var i = 0; i < $listedCount; i++) $order[i] = $listed[$listed[i] == $roundFirst ? 0 : i]
  prngSeed($roundSeed)
  var drawn = $roundFirst
  for (i = 1; i <= place; i++) {
    var other = i + floor(prng($listedCount - i))
    drawn = $order[other]
    $order[other] = $order[i]
  }
  return drawn
}

// One show on, or back.
function $stepInRound(direction) {
  var place = $roundPlace + direction
  if (place >= 0 && place < $listedCount) return $position = $showAtPlace($roundPlace = place)
  // Any show but the one that has just played.
  prngSeed(-$roundSeed)
  $stepInList(direction < 0 ? -1 : 1 + floor(prng($listedCount - 1)))
  $beginRound()
}

function $powerUp() {
  var state = $REMEMBERS ? $recall($FIRST_SHOW * 2) : $FIRST_SHOW * 2, show = $showOf(state)
  if (show >= $SHOWS || !$isListed(show)) show = $FIRST_SHOW
  $chosen = $seenChoice = $savedChoice = state & ($DIMMING | $OFF) | show * 2
  $present = $lasting = $chosen | $STARTS_OFF
  $wantedPlusOne = show + 1
  $contentHash = $PLAYLIST[$SHOWS]
  // The clock is read as a second ends.
  $clockPhase = $PHASE_PER_SECOND * $ULP
  $showCount = $SHOWS
}

function $move() {
  if ($wantedPlusOne) $position = $wantedPlusOne - 1
  $stepInList($listSteps)
  if ($wantedPlusOne | $listSteps) $beginRound()
  if (!$SHUFFLES) $stepInList($nextSteps)
  else for (var count = abs($nextSteps); count; count--) $stepInRound($nextSteps < 0 ? -1 : 1)
}

function $choose() {
  if (!$runtime) $RUNTIME_START()
  $list()
  if (!$showCount) $powerUp()
  // A show that comes on from the dark has no picture to come from.
  if ($isOff() && $isEnding()) $hasPicture = 0
  // So rules fire even if no show gets as far as a frame.
  $runtime(1, $BETWEEN_SHOWS)
  if ($endedByButton()) {
    $nextSteps++
    $showReach = $BY_HAND
  } else if (!$isEnding()) $nextSteps = 1
  // While a `for` runs, a show that has only moved on by time is still the one to go back to.
  var isLasting = !$isTemporary || !$showReach && $showOf($lasting) == $position
  $move()
  $reach = $showReach | (isLasting ? $LASTING : 0)
  $setShow($position)
  $wantedPlusOne = $nextSteps = $listSteps = $showReach = 0
  var entry = $PLAYLIST[$position]
  $isOneOff = entry & $ONE_OFF_SHOW
  if (entry & $LEAN_SHOW) $runtime(1, $BEFORE_LEAN_SHOW)
  $chooseNextShow(entry)
}

$choose()
$endShow()
