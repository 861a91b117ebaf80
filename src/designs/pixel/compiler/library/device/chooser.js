// The chooser: a program of its own that runs before every show, and says which that is.

var $SHOWS = $ADDRESSES.length
// Any number will do that takes long to come round.
var $SEED_STEP = 12345.6789

function $beginRound(first) {
  $position = $roundFirst = first
  $roundPlace = 0
  $roundSeed += $SEED_STEP
}

// Fisher and Yates's shuffle of all but the round's first show, as far as a place. Only its seed is kept.
function $showAtPlace(place) {
  var order = array($SHOWS)
  for (var show = 0; show < $SHOWS; show++) order[show] = show
  order[$roundFirst] = 0
  prngSeed($roundSeed)
  for (var i = 1; ; i++) {
    var other = i + floor(prng($SHOWS - i)), drawn = order[other]
    if (i == place) return drawn
    order[other] = order[i]
  }
}

function $moveOn() {
  if (!$SHUFFLES) $position = ($position + 1) % $SHOWS
  else if (++$roundPlace < $SHOWS) $position = $showAtPlace($roundPlace)
  else {
    // Any show but the one that has just played.
    prngSeed(-$roundSeed)
    $beginRound(($position + 1 + floor(prng($SHOWS - 1))) % $SHOWS)
  }
}

function $powerUp() {
  var show = $REMEMBERS ? $recall($FIRST_SHOW) : $FIRST_SHOW
  $beginRound(show < $SHOWS ? show : $FIRST_SHOW)
  $chosenShow = $position
  $seenChoice = $savedChoice = $presentChoice()
  $showCount = $SHOWS
}

function $choose() {
  if (!$showCount) $powerUp()
  else if ($wantedPlusOne) {
    $beginRound($wantedPlusOne - 1)
    $wantedPlusOne = 0
  } else {
    $moveOn()
    if ($endedByButton() || $wantsNext) $chosenShow = $position
    $wantsNext = 0
  }
  $chooseNextShow($ADDRESSES[$position])
}

$choose()
$endShow()
