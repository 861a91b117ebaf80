// The frame loop. $beforeRender and $render are the effect's own, and may be variables.

// Fades the show in and out, and ends it. The times are in the 32 bits of a number, as the clock's are.
function $keepSchedule() {
  var fadeIn = $schedule[$FADE_IN], ends = $schedule[$LENGTH], fadeOut = $schedule[$FADE_OUT], level = 1
  if ($msLow < fadeIn && !$msHigh) level = $msLow / fadeIn
  if (ends) {
    var left = ends - $msLow
    if (left <= 0) $endShow()
    if (left < fadeOut) level = $min(level, left / fadeOut)
  }
  $fade(level * level)
}

// The logic drops the current limit's gain at once, as far as a frame needs. From there it may rise by just under 3 % a
// second, so that a limited show keeps its shape. $gain is in 256ths, to hold the small steps.
var $gain = 256, $ceiling = $FRACTION

function $recoverGain(delta) {
  var last = $lastGain()
  if (last < $ceiling) $gain = $max(last, $ULP) * 256
  $gain = $min($gain + $gain * (delta * 0.00296) * 0.01, 256)
  $limitGain($ceiling = $min($gain / 256, $FRACTION))
}

function $renderAt(index, x, y, z) { "inline"; $render(index, x, y, z) }
function $renderLed(index) { "inline"; $atPlace($renderAt, index) }

function $play() {
  "inline"
  for (var delta = $FIRST_DELTA; ; ) {
    $keepSchedule()
    if ($beforeRender) $beforeRender(delta)
    rgb(0, 0, 0)
    delta = $advanceClock($eachLed($renderLed))
    $recoverGain(delta)
  }
}

$play()
