// Plays a clip from the flash. mod.rs gives the format, and the constants.

// The clock runs a little ahead, so that no rounding makes a frame late.
var $clipClock = $CLIP_LEAD - $FIRST_DELTA, $frame = $CLIP_ADDRESS, $stays = 0, $nextFrame = 0
var $runLeft = 0, $repeats = 0, $red = 0, $green = 0, $blue = 0, $alpha = 1

function $openFrame() {
  $open($frame)
  $stays = $pair() + $byte() / 256
  $nextFrame = $byte() + $fraction()
  $verify()
}

// Frames are passed over if the LEDs cannot keep up, so the clip keeps its pace.
function advanceClip(delta) {
  $clipClock += delta
  for (;;) {
    $openFrame()
    if ($clipClock < $stays) return
    $clipClock -= $stays
    $frame = $nextFrame
  }
}

function paintClip(index) {
  if ($runLeft == 0 || !$repeats) {
    if ($runLeft == 0) {
      var run = $byte()
      $repeats = run & 128
      $runLeft = (run & 127) + 1
    }
    $red = $LEVELS[$byte()]
    $green = $LEVELS[$byte()]
    $blue = $LEVELS[$byte()]
    if ($HAS_ALPHA) $alpha = $byte() / 255
  }
  $runLeft--
  if ($HAS_ALPHA) $cover($alpha)
  rgb($red, $green, $blue)
  // A damaged frame is never finished, and so never shown.
  if (index == $LAST_INDEX) $close()
}
