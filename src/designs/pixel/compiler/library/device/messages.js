// Obeys a message from the serial port, between two frames. protocol.rs has their format. $setControls tries each layer.

function $nextByte() { return floor($messageByte()) }

function $nextWord() {
  "never inline"
  for (var word = 0, count = 0; count < 4; count++) word = word * 256 + $nextByte() * $ULP
  return word
}

function $chooseByHand(show) {
  "inline"
  $wantedPlusOne = ($chosenShow = show) + 1
  $endShow()
}

function $obey(kind) {
  "never inline"
  var number = $nextByte(), key = $nextByte() * 256 + $nextByte(), target = $nextWord()
  for (var i = 0; i < $values.length; i++) $values[i] = $nextWord()
  // A newer message has begun to take its place.
  if (!$messageByte()) return
  if (kind == $CONTROL_MESSAGE) return $answer($setControls(target, key, number))
  var isKnown = kind == $SHOW_MESSAGE ? number < $showCount : kind >= $NEXT_MESSAGE && kind <= $OFF_MESSAGE
  $answer(isKnown)
  if (!isKnown) return
  $switchOff(kind == $OFF_MESSAGE)
  if (kind == $SHOW_MESSAGE) $chooseByHand(number)
  if (kind == $NEXT_MESSAGE) {
    $wantsNext = 1
    $endShow()
  }
}

function $takeMessage() {
  "inline"
  var first = $messageByte()
  if ($rarely(first)) $obey(floor(first))
}
