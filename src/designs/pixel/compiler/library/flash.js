// Reads the flash. What lies there ends in two bytes of check: each byte before, plus three times the check so far.

var $check = 0

function $open(address) {
  $seek(address)
  $check = 1
}

function $byte() {
  var byte = $fetch()
  $check += $check + $check + byte
  return byte
}

// Two bytes, as a whole number and as a fraction.
function $pair() { return $byte() * 256 + $byte() }
function $fraction() { return ($pair() * $ULP) & $FRACTION }

function $verify() {
  var wanted = $check
  if ($pair() != wanted) $damaged()
}

// The board's USB chip shares the flash's wires, so the flash is selected only while it is read.
function $close() {
  $verify()
  $releaseFlash()
}

// Each LED's x and y, as the lower and upper halves of a word; and its z.
var $MAP_XY = array($DIMENSIONS ? $COUNT : 0), $MAP_Z = array($DIMENSIONS == 3 ? $COUNT : 0)

function $readMap() {
  "fills tables"
  $open($MAP_ADDRESS)
  for (var index = 0; index < $COUNT; index++) {
    $MAP_XY[index] = $fraction() | $pair()
    if ($DIMENSIONS == 3) $MAP_Z[index] = $fraction()
  }
  $close()
}

if ($DIMENSIONS) $readMap()
