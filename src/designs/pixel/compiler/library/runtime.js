// The frame loop. prelude.rs writes $beforeRender and $render, which call the effect's own.

function $play() {
  for (var delta = $FIRST_DELTA; ; ) {
    $beforeRender(delta)
    rgb(0, 0, 0)
    delta = $advanceClock($eachLed(index => $atPlace($render, index)))
  }
}

$play()
