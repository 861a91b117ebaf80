// The detents that the knob has been turned by since this was last called.
function $knobSteps() {
  "inline"
  var steps = (($knobPosition() - $knobSeen + 128) & 255) - 128
  $knobSeen += steps
  return steps
}
