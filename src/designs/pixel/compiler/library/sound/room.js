// The noise floor: what a room has of hum and rumble while the squelch is shut. It is taken out of the spectrum, so that
// it does not pass for bass once somebody speaks.

// Only the bands under 332 Hz have a floor. The energy's comes after theirs.
var $FLOOR_BANDS = 9, $ENERGY_FLOOR = 9
// With each spectrum a floor moves toward what is heard by this share, so the start of a note hardly lifts it.
var $FLOOR_STEP = 0.05, $LEAST_FLOOR_STEP = 0.00004
// A steady hum wavers by this much.
var $FLOOR_MARGIN = 1.25

// As they would be at a gain of 1.
var $floors = array(10)

function $learnFloors() {
  "never inline"
  for (var band = 0; band <= $ENERGY_FLOOR; band++) {
    var level = $floors[band], step = level * $FLOOR_STEP + $LEAST_FLOOR_STEP
    $floors[band] = clamp($results[band < $FLOOR_BANDS ? band : $ENERGY] / $gain, level - step, level + step)
  }
}

function $floorOf(band) { "inline"; return $floors[band] * $gain * $FLOOR_MARGIN }

function $subtractFloors() {
  "never inline"
  for (var band = 0; band <= $ENERGY_FLOOR; band++) {
    var place = band < $FLOOR_BANDS ? band : $ENERGY, size = $results[place], noise = $floorOf(band)
    // What is quieter than its floor shows that the hum has stopped, or that it was none.
    if (size + size < noise) $floors[band] -= $floors[band] * $FLOOR_STEP
    // It is their powers that add up.
    var share = size > noise ? noise / size : 1
    $results[place] = size * $root(1 - share * share)
  }
}
