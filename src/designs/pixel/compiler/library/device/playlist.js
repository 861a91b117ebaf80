// The built-ins for the playlist. chooser.js acts on them.

var SEQ_OFF = 0, SEQ_SHUFFLE_ALL = 1, SEQ_PLAYLIST = 2, SEQ_SYNCHRONIZED = 3

function sequencerGetMode() { return $SHUFFLES ? SEQ_SHUFFLE_ALL : SEQ_PLAYLIST }
function sequencerNext() { $endShow() }
function playlistGetLength() { return $showCount }
function playlistGetPosition() { return $position }

// Effects call this in every frame for as long as they want a show, so the one that is playing is not begun again.
function playlistSetPosition(position) {
  var show = floor(position)
  if (show == $position || show < 0 || show >= $showCount) return
  $wantedPlusOne = show + 1
  $endShow()
}
