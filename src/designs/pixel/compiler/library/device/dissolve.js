// Mixes the last picture of the show before into this one's first frames.
//
// That picture is kept in $OLD_PICTURE, which is at the top of the free memory and is not reserved: an effect never runs
// out of memory on its account. Without it, each frame is mixed with the one before, and what moves leaves a trail.

// How much of the old picture's light this frame has, and what the current limit left of that picture.
var $oldShare = 0, $oldGain = 0
// The old picture's opacity in the last frame.
var $lastOpacity = 1

// Arrays reach the picture from below. The stack reaches it from above, and first overwrites a guard word.
var $GUARD = -21546.8125

function $keepsOldPicture() { return $heap <= $HIGHEST_HEAP && $OLD_PICTURE[$LEDS] == $GUARD }

// The last pass applies the white balance once more, so it is taken out.
function $unbalanced(level, factor) { "inline"; return factor == 1 ? level : $min(level * factor, $FRACTION) }

// Each word has 11 bits of red, 11 of green above those, and 10 of blue.
var $RED_BITS = 2047 * $ULP, $UPPER_11 = 1 - 32 * $ULP, $UPPER_10 = 1 - 64 * $ULP

function $beginDissolve() {
  "never inline"
  $oldShare = 1
  $oldGain = $lastGain()
  if ($heap > $HIGHEST_HEAP) return
  $OLD_PICTURE[$LEDS] = $GUARD
  $paintMode($COMPOSITE_MODE)
  for (var index = 0; index < $LEDS; index++) {
    $setLed(index)
    var red = $unbalanced($shownRed(), $RED_FACTOR), green = $unbalanced($shownGreen(), $GREEN_FACTOR)
    var blue = $unbalanced($shownBlue(), $BLUE_FACTOR)
    $OLD_PICTURE[index] = red * 0.03125 | (green & $UPPER_11) * 64 | (blue & $UPPER_10) * 256 * 256
  }
  $paintMode($PLAIN_MODE)
}

function $advanceDissolve(share) {
  $oldShare = share
  if (!share) $limitGain($ceiling = $min($gain / 256, $FRACTION))
}

// Each picture is to be as bright as the current limit lets it be alone; mixed as they are, the limit would take the
// dissolve back. So the frame's gain goes from the one's to the other's. Gives the opacity that makes the shares right.
function $weighPictures(drive) {
  "inline"
  if (drive > $BUDGET) $gain = $min($gain, $BUDGET / drive * 256)
  var newGain = $min($gain / 256, $FRACTION), oldScale = $min($oldGain, $BRIGHTNESS)
  var scale = mix($min(newGain, $BRIGHTNESS), oldScale, $oldShare)
  // Where neither is limited, a live brightness may be higher than the project's.
  var least = $min($oldGain, newGain)
  $limitGain(least < $BRIGHTNESS ? scale : least)
  return $oldShare * oldScale / scale
}

function $paintKept(index) {
  "inline"
  var word = $OLD_PICTURE[index]
  $setColor((word & $RED_BITS) * 32, word * 0.015625 & $UPPER_11, word * $ULP & $UPPER_10)
}

function $paintShown() {
  "inline"
  $setColor($unbalanced($shownRed(), $RED_FACTOR), $unbalanced($shownGreen(), $GREEN_FACTOR), $unbalanced($shownBlue(), $BLUE_FACTOR))
}

var $ALL_LEDS = [0, $LEDS - 1], $HALF_STEP = 1 / 512

function $coverAll(mode) {
  $paintMode(mode)
  $setLed(0)
  $setLastLed($LEDS - 1)
}

// Lays the old picture over the composite, and finishes the frame.
function $dissolve() {
  "never inline"
  if ($UNPAINTED.length) $clear($UNPAINTED)
  // Layers overlap, so only another pass can add up their current.
  if ($NEEDS_COMPOSITE) {
    $coverAll($METERING_MODE)
    $eachLed($nothing)
  }
  var isKept = $keepsOldPicture(), opacity = $weighPictures($paintedDrive())
  $coverAll($MIXING_MODE | ($min(isKept ? opacity : opacity / $lastOpacity, 1) + $HALF_STEP) & $OPACITY_MASK)
  $lastOpacity = opacity
  if (isKept) $eachLed($paintKept)
  else $eachLed($paintShown)
  return $finishComposite($ALL_LEDS)
}
