// The frame loop. prelude.rs writes $beforeRender and $render, which call the effect's own.

// Fades the show in and out, and ends it. The times are in the 32 bits of a number, as the clock's are.
function $keepSchedule() {
  var fadeIn = $table(2)[0], ends = $table(2)[1], fadeOut = $table(2)[2], level = 1
  if ($msLow < fadeIn && !$msHigh) level = $msLow / fadeIn
  if (ends) {
    var left = ends - $msLow
    if (left <= 0) $endShow()
    if (left < fadeOut) level = $min(level, left / fadeOut)
  }
  $fade(0, level * level)
}

function $play() {
  for (var delta = $FIRST_DELTA; ; ) {
    $keepSchedule()
    $beforeRender(delta)
    rgb(0, 0, 0)
    delta = $advanceClock($eachLed(index => $atPlace($render, index)))
  }
}

$play()
