// The project's map: each LED's x and y, as the lower and upper halves of a word; and its z.

var $PROJECT_XY = array($MAP_DIMENSIONS ? $LEDS : 0), $PROJECT_Z = array($MAP_DIMENSIONS == 3 ? $LEDS : 0)

function $readMap() {
  "fills tables"
  $open($MAP_ADDRESS)
  for (var index = 0; index < $LEDS; index++) {
    $PROJECT_XY[index] = $fraction() | $pair()
    if ($MAP_DIMENSIONS == 3) $PROJECT_Z[index] = $fraction()
  }
  $close()
}

if ($MAP_DIMENSIONS) $readMap()
