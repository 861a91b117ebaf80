// What commands change: the level, off and the show. The three make one number, a state.

// Its fraction is how far the level is below full, so that 0 is full light from show 0.
var $DIMMING = $FRACTION, $OFF = 1, $SHOW = 510

// There are three states. $present is what is to be seen, $lasting is what a `for` goes back to, and $chosen is what
// `remember` saves. $reach says which of them the commands that are being done change.
var $PRESENT = 1, $LASTING = 2, $CHOSEN = 4, $BY_HAND = $PRESENT | $LASTING | $CHOSEN
var $reach = 0

function $set(field, value) {
  "never inline"
  if ($reach & $PRESENT) $present ^= ($present ^ value) & field
  if ($reach & $LASTING) $lasting ^= ($lasting ^ value) & field
  if ($reach & $CHOSEN) $chosen ^= ($chosen ^ value) & field
}

// While a `for` runs, what is done by the clock waits for its end.
function $timedReach() { "inline"; return $HAS_FOR && $isTemporary ? $LASTING : $PRESENT | $LASTING }

function $showOf(state) { "inline"; return (state & $SHOW) * 0.5 }
function $setShow(show) { "inline"; $set($SHOW, show + show) }

// The show that is playing, or the one that is about to.
function $targetShow() { "never inline"; return ($leavesForPlusOne || $wantedPlusOne || $position + 1) - 1 }

function $isEnding() { "inline"; return $wantedPlusOne | $nextSteps | ($KNOB_CHOOSES && $listSteps) }
