// Takes a message from the serial port, between two frames.

// Gives the command if it is a control, which the show has to take before it can be answered; and otherwise 0.
function $takeMessage() {
  // A byte is a quarter of a word, and four of them shift out what that held.
  for (var place = 0; place < $COMMAND_WORDS; place += 0.25) {
    // There is none; or a newer one has begun to take its place.
    var byte = $messageByte()
    if (!byte) return 0
    $command[place] = $command[place] * 256 + floor(byte) * $ULP
  }
  var kind = $kind(), isKnown = 1
  if (!$IS_LEAN) $reach = $BY_HAND
  if (kind == $CONTROL_MESSAGE) return $command
  if (!$IS_LEAN && kind == $STATUS_MESSAGE) $sendStatus()
  else if (!$IS_LEAN && kind == $TIME_MESSAGE) $takeTime()
  else isKnown = $IS_LEAN ? $obeyInline() : $obey()
  $answer(isKnown)
  return 0
}
