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
  $fade(0, level * level)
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
  }
}

$play()
