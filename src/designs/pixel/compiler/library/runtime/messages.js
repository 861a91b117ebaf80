// Takes a message from the serial port, between two frames.

// Gives whether it is a control, which the show has to take before it can be answered.
function $takeMessage() {
  for (var place = 0; place < $COMMAND_WORDS; place++) {
    for (var word = 0, count = 0; count < 4; count++) {
      // There is none; or a newer one has begun to take its place.
      var byte = $messageByte()
      if (!byte) return 0
      word = word * 256 + floor(byte) * $ULP
    }
    $command[place] = word
  }
  var kind = $kind(), isKnown = 1
  $reach = $BY_HAND
  if (kind == $CONTROL_MESSAGE) return 1
  if (!$IS_LEAN && kind == $STATUS_MESSAGE) $sendStatus()
  else if (!$IS_LEAN && kind == $TIME_MESSAGE) $takeTime()
  else isKnown = $obey()
  $answer(isKnown)
  return 0
}
