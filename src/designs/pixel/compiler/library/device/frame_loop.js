// The frame loop. $paintAlone is the effect of a show that needs no composite, and $paintLayers paints any other show.

// In milliseconds, in the 32 bits of a number: a fade or a dissolve, and the show's length or 0 for none. They are filled in
// after compiling.
var $schedule = [0, 0], $FADE = 0, $LENGTH = 1
// At power-up there is nothing to come from.
var $fadesIn = 0

// Fades the show in and out, and ends it.
function $keepSchedule() {
  var fade = $schedule[$FADE], ends = $schedule[$LENGTH], left = ends - $msLow, level = 1
  if (ends && left <= 0) $endShow()
  if ($msLow < fade && $fadesIn && !$msHigh) level = $msLow / fade
  if ($DISSOLVES) {
    if ($oldShare) $advanceDissolve(1 - level)
    if ($KNOB_DIMS) $fade($knobLight())
    return
  }
  if (ends && left < fade) level = $min(level, left / fade)
  $fade(level * level * $knobLight())
}

function $isDissolving() { "inline"; return $DISSOLVES && $oldShare }

// Gives the cycles that the frame lasted.
function $paintFrame(delta) {
  "inline"
  if ($NEEDS_COMPOSITE) {
    if ($BARE.length) $clear($BARE)
    $paintLayers(delta)
    return $isDissolving() ? $dissolve() : $finishComposite($PAINTED)
  }
  if ($rarely($isDissolving())) $paintMode($COMPOSITE_MODE)
  var cycles = $paintAlone(delta)
  return $isDissolving() ? $dissolve() : cycles
}

function $play() {
  "inline"
  // A show that has been uploaded is meant to be seen.
  if ($IS_ADJUSTABLE) $switchOff(0)
  $fadesIn = $hasPicture
  if ($DISSOLVES && $fadesIn && $schedule[$FADE]) $beginDissolve()
  $recallKnob()
  for (var delta = $FIRST_DELTA; ; ) {
    $takeMessage()
    if ($HAS_KNOB) $keepKnob()
    $keepSchedule()
    if ($HAS_TIMER) $keepTimer()
    if ($REMEMBERS) $remember()
    $listen(delta)
    var cycles = $paintFrame(delta)
    $hasPicture = 1
    // The clock stands still while the lights are off, so that they come back as they were.
    delta = $advanceClock($isOff() ? 0 : cycles)
    if (!$isDissolving()) $recoverGain(delta)
  }
}

$play()
