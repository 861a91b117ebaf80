// Mixes the last picture of the show before into this one's first frames.
//
// That picture is kept in $OLD_PICTURE, which is at the top of the free memory and is not reserved: an effect never runs
// out of memory on its account. Without it, each frame is mixed with the one before, and what moves leaves a trail.

// How much of the old picture this frame has, and how much the last had.
var $oldShare = 0, $lastOldShare = 1
// What the current limit left of it.
var $oldGain = 0

function $keepsOldPicture() { return $heap <= $HIGHEST_HEAP }

// The last pass applies the white balance once more, so it is taken out.
function $unbalanced(level, factor) { "inline"; return factor == 1 ? level : $min(level * factor, $FRACTION) }

// Each word has 11 bits of red, 11 of green above those, and 10 of blue.
var $RED_BITS = 2047 * $ULP, $UPPER_11 = 1 - 32 * $ULP, $UPPER_10 = 1 - 64 * $ULP

function $beginDissolve() {
  "never inline"
  $oldShare = 1
  $oldGain = $lastGain()
  if (!$keepsOldPicture()) return
  $paintMode($DRAFT_MODE)
  for (var index = 0; index < $LEDS; index++) {
    $setLed(index)
    var red = $unbalanced($shownRed(), $RED_FACTOR), green = $unbalanced($shownGreen(), $GREEN_FACTOR)
    var blue = $unbalanced($shownBlue(), $BLUE_FACTOR)
    $OLD_PICTURE[index] = red * 0.03125 | (green & $UPPER_11) * 64 | (blue & $UPPER_10) * 256 * 256
  }
  $paintMode($PLAIN_MODE)
}

// The gain begins afresh with each show, and gets there as gradually as the picture does.
function $advanceDissolve(share) {
  $lastOldShare = $oldShare
  $oldShare = share
  $limitGain(mix($FRACTION, $oldGain, share))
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

var $ALL_LEDS = [0, $LEDS - 1]

// Lays the old picture over the draft, and finishes the frame.
function $dissolve() {
  "never inline"
  if ($UNPAINTED.length) $clear($UNPAINTED)
  var isKept = $keepsOldPicture()
  $paintMode($MIXING_MODE | (isKept ? $oldShare : $oldShare / $lastOldShare) & $OPACITY_MASK)
  $setLed(0)
  $setLastLed($LEDS - 1)
  if (isKept) $eachLed($paintKept)
  else $eachLed($paintShown)
  return $finishDraft($ALL_LEDS)
}
