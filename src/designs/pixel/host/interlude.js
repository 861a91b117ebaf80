// Lets the runtime take commands between two streamed frames. It paints nothing, so the last of those stays on the LEDs.

// A second, which is less than the longest frame.
var $INTERLUDE_TICKS = 195 * $ULP

function serveCommands() {
  // Once the lights have been switched off, the show is to paint them black.
  for (var began = $uptime(), wasOff = $isOff(); $uptime() - began < $INTERLUDE_TICKS && $isOff() <= wasOff; wasOff = wasOff & $isOff()) {
    for (var news = $INTERLUDE; $runtime(1, news); ) news = 0
  }
  $wantedPlusOne = $position + 1
  $endShow()
}
