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
