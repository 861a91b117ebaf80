// Sends the status. compiler/runtime.rs has its format.

var $statusCheck = 0, $isReworded = 0

function $sendWord(word) {
  "never inline"
  $statusCheck += $statusCheck + $statusCheck + word
  for (var count = 0; count < 4; count++) {
    $send($topByte(word))
    word *= 256
  }
}

function $whiteIn(red, green, blue) {
  "inline"
  return $min($min(red * (1 / $WHITE_RED), green * (1 / $WHITE_GREEN)), $WHITE_BLUE ? blue * (1 / $WHITE_BLUE) : 1)
}

// What the frame that is being shown would draw with nothing to dim it, in channels that are full on.
function $shownDrive() {
  $paintMode($COMPOSITE_MODE)
  for (var drive = 0, index = 0; index < $LEDS; index++) {
    $setLed(index)
    var red = $shownRed(), green = $shownGreen(), blue = $shownBlue()
    if ($DIES_IN_SERIES) drive += $max($max(red, green), blue)
    else drive += red + green + blue - ($WHITE_SAVING ? $WHITE_SAVING * $whiteIn(red, green, blue) : 0)
  }
  $paintMode($PLAIN_MODE)
  return drive
}

function $sendControls() {
  for (var entry = 0; entry < $TABLE_WORDS; entry += $ENTRY_WORDS) {
    if (floor($controls[entry + $OWNER]) != $targetShow() + 1) continue
    $send($CONTROL_MARK)
    // The second word names a layer.
    for (var place = 0; place < 5; place++) if (place != 1) $sendWord($controls[entry + place])
  }
}

function $sendStatus() {
  var state = $present & ($DIMMING | $OFF) | $targetShow() * 2 | $isUploaded * $IS_UPLOADED | $isReworded * $IS_REWORDED
  if ($REMEMBERS) state |= ($logEnd == $LOG_FULL) * $IS_LOG_FULL
  if ($HAS_RTC) state |= $rtcFault * $HAS_RTC_FAULT
  $statusCheck = $ULP
  if ($IS_RESIDENT && $number() & $WITH_CONTROLS) $sendControls()
  $send($STATUS_MARK)
  $sendWord(state)
  $sendWord($localTime)
  $sendWord($frameCycles)
  $sendWord($number() & $WITH_CURRENT && $shownDrive() * $min($lastGain(), $BRIGHTNESS))
  $sendWord($HAS_REMOTE && $lastKey)
  $sendWord($contentHash)
  $sendWord($knobValuePlusOne)
  $sendWord($statusCheck)
}
