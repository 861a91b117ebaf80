// The frame loop. $paintAlone is the effect of a show that needs no composite, and $paintLayers paints any other show.

// Filled in after compiling. In milliseconds, in the 32 bits of a number: a fade or a dissolve, and the show's length or 0 for
// none. Then whether it has a `then`, and the moment that it begins with.
var $schedule = [0, 0, 0, 0], $FADE = 0, $LENGTH = 1, $HAS_THEN = 2, $FIRST_MOMENT = 3
// At power-up there is nothing to come from.
var $fadesIn = 0
// A fade through black has 256 steps; or for LEDs of 16 bits, all that the logic has.
var $FADE_STEPS = 2 - ($SENDS_WORDS ? $ULP : 1 / 256)

// Ends the show when its time is up. Gives its fade.
function $keepSchedule() {
  var fade = $schedule[$FADE], ends = $schedule[$LENGTH], left = ends - $msLow, level = 1
  var hasThen = $IS_RESIDENT && $schedule[$HAS_THEN]
  if (ends && left <= 0) {
    if (!hasThen) $endShow()
    else {
      $isOver = 1
      $schedule[$LENGTH] = 0
    }
  }
  if ($msLow < fade && $fadesIn && !$msHigh) level = $msLow / fade
  if ($DISSOLVES) {
    if ($oldShare) $advanceDissolve(1 - level)
    return 1
  }
  if (ends && left < fade && !hasThen) level = $min(level, left / fade)
  return $IS_LEAN ? level * level : level * level & $FADE_STEPS
}

// Gives the runtime its turn, and takes the controls that it hands over.
function $callRuntime(fade, news) {
  "inline"
  for (var control; control = $IS_RESIDENT ? $runtime(fade, news) : $serve(fade, news); ) {
    news = $setControls(control)
    if ($IS_LEAN) return $answer(news)
  }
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
  // An upload comes with no chooser before it.
  if ($IS_RESIDENT && !$runtime) $RUNTIME_START()
  $fadesIn = $hasPicture
  if ($DISSOLVES && $fadesIn && $schedule[$FADE]) $beginDissolve()
  $recallKnob()
  for (var delta = $FIRST_DELTA, moment = $schedule[$FIRST_MOMENT]; ; moment = $FRAME) {
    if ($HAS_SLIDER_KNOB) $keepSliderKnob()
    $callRuntime($keepSchedule(), moment)
    // A clip that has played once keeps its last picture while the lights glide off.
    if ($IS_RESIDENT && $leavesForPlusOne) delta = 0
    $listen(delta)
    var cycles = $paintFrame(delta)
    if (!$IS_LEAN) $frameCycles = cycles
    $hasPicture = 1
    // The clock stands still while the lights are off, so that they come back as they were.
    delta = $advanceClock($isOff() ? 0 : cycles)
    if (!$isDissolving()) $recoverGain(delta)
  }
}

$play()
