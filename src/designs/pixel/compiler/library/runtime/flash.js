// Reads a word of the flash. The board's USB chip can garble a read, so two must agree.

var $WORD_BYTES = 4 * $ULP
// Any number will do that the flash is unlikely to hold.
var $NO_WORD = -21546.8125

function $flashWord(address) {
  "never inline"
  for (var earlier = $NO_WORD; ; earlier = word) {
    $seek(address)
    for (var word = 0, count = 0; count < 4; count++) word = word * 256 + $fetch() * $ULP
    $releaseFlash()
    if (word == earlier) return word
  }
}

// A word's most significant byte, in the low 8 bits.
function $topByte(word) { "inline"; return word * $ULP * 0.00390625 & 255 * $ULP }
