// The runtime's entry. A show calls it before each frame, and the chooser between two shows.

// A frame lasts 1.8 s at most, so after a longer gap than this, frames have been streamed.
var $LONGEST_GAP_TICKS = 400 * $ULP
// $LATE, if rules have had no chance to fire when they were due.
var $lateness = 0
// The control that the show is taking has come in a message.
var $owesAnswer = 0
// Why the runtime was last called, other than about a control.
var $moment = 0

function $noteShowBegun(moment) {
  var isUpload = moment == $FIRST_UPLOADED_FRAME
  if (!$IS_LEAN) $isReworded = moment == $FIRST_REWORDED_FRAME
  if (!$IS_LEAN) $isUploaded = isUpload
  if ($IS_RESIDENT) $nextEntry = isUpload * $TABLE_WORDS
  // A show that has been uploaded is meant to be seen.
  if (isUpload) {
    $wantedPlusOne = $nextSteps = $listSteps = $leavesForPlusOne = $isOneOff = 0
    $switch(0)
  }
}

// All that depends on time or on an input.
function $attend(moment) {
  if (!$IS_LEAN || $HAS_TIMER) {
    var ticks = ($uptime() - $attendedAt) & $UPTIME_MASK
    $attendedAt += ticks
  }
  if ($TIMED_RULES || $HAS_EVENT_LOG) $lateness = ticks > $LONGEST_GAP_TICKS || !$frameCycles ? $LATE : 0
  if (!$IS_LEAN) {
    $reach = $BY_HAND
    $followButtons()
  }
  if ($MAY_BE_UPLOAD && moment >= $FIRST_FRAME && moment <= $FIRST_REWORDED_FRAME) $noteShowBegun(moment)
  if ($KNOB_DIMS || $KNOB_CHOOSES) $keepKnob()
  if ($KNOB_HEAD && $IS_RESIDENT) $keepKnobAsControl()
  if ($HAS_TIMER) $keepTimer(ticks)
  if ($HAS_FOR) $keepTemporary(ticks)
  if ($HAS_SHOW_TABLE) $keepEnding()
  if (!$IS_LEAN) $keepTime(ticks)
  if ($HAS_EVENT_LOG) $takeEvents()
  if ($IS_LEAN) return
  // A lean show neither glides nor saves. Streamed frames do not glide either.
  if (moment == $BEFORE_LEAN_SHOW || moment == $INTERLUDE) $glideMs = 0
  if ($REMEMBERS) $remember(ticks, moment == $BEFORE_LEAN_SHOW)
}

function $keepEnding() {
  $reach = $HAS_FOR && $isTemporary ? $PRESENT : $PRESENT | $LASTING
  if ($isOver) $finishShow()
  // An alarm that has been switched off is not to go on in the evening.
  else if ($isOneOff && $dimming == 1) $leaveForPlaylist()
  $isOver = 0
}

function $answerControl(isTaken) {
  if ($IS_RESIDENT && !$owesAnswer) return
  $answer(isTaken)
  if ($IS_RESIDENT && isTaken && $number() && !$isUploaded) $keepControl()
}

// `news` is one of the moments; or whether the show has taken the control that it was given. Gives a control for the show to
// take, or 0 once the frame can begin.
function $serve(fade, news) {
  if (news >= $FRAME) $attend($moment = news)
  else $answerControl(news)
  // A show that is being left plays on until the lights have glided off.
  if (($HAS_FOR || $HAS_SHOW_TABLE) && $leavesForPlusOne && ($dimming == 1 || !($present & $OFF))) {
    $wantedPlusOne = $leavesForPlusOne
    $leavesForPlusOne = $showReach = $isOneOff = 0
  }
  if (!$IS_RESIDENT || news < $BETWEEN_SHOWS) {
    if (!$isEnding()) {
      $owesAnswer = 0
      if ($IS_RESIDENT && $nextControl() || ($owesAnswer = $takeMessage())) return $command
    }
    if ($isEnding()) $endShow()
  }
  // A lean show's knob turns only the fade, and streamed frames are dimmed by their sender.
  $keepLevel($KNOB_DIMS && news == $BEFORE_LEAN_SHOW || $moment == $INTERLUDE ? 0 : $MAX_HALVINGS)
  $fade(fade - fade * $cut)
  return 0
}

// The same in the fewest words, for a lean show. That takes one message in a frame, and answers a control itself.
function $serveLean(fade, moment) {
  "inline"
  $attend(moment)
  var control = $takeMessage()
  if ($isEnding()) $endShow()
  $fade(fade - fade * $cut)
  return control
}
