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

// The first table gets each LED's x and y, as the lower and upper halves of a word. The second gets its z.
function $readMap() {
  $open($MAP_ADDRESS)
  for (var index = 0; index < $COUNT; index++) {
    $table(0)[index] = $fraction() | $pair()
    if ($DIMENSIONS == 3) $table(1)[index] = $fraction()
  }
  $verify()
}

if ($DIMENSIONS) $readMap()
