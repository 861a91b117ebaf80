// Calls the sound program. Every show does, so that the gain and the tempo carry on through one that does not listen.

var $heard = 0, $wantsSpectrum = 0

// A frame is seen once it has been sent, and then for as long as the next takes.
function $listen(delta) {
  "inline"
  if ($HAS_MICROPHONE && $hear) $heard = $hear($wantsSpectrum, $SENDING_MS + $min(delta, 200) * 0.5)
}

// An effect's first lines may take as long as a frame. The chooser has no layers.
if ($HAS_LAYERS) $listen(0)
