// The accelerometer: toward the picture's right, its top and its viewer. At rest, an axis that points up has 0.02.

export var accelerometer = array(3)

// The port gives 12 bits of two's complement, as the top of a fraction.
function $acceleration(axis, scale) {
  "inline"
  var fraction = axis == 0 ? $accelerationX() : axis == 1 ? $accelerationY() : $accelerationZ()
  return ((fraction ^ 0.5) - 0.5) * scale
}

function $senseMotion() {
  "inline"
  if (!$NAMES_ACCELEROMETER) return
  var isThere = $hasAccelerometer()
  accelerometer[0] = $acceleration($RIGHT_AXIS, $RIGHT_SCALE) * isThere
  accelerometer[1] = $acceleration($UP_AXIS, $UP_SCALE) * isThere
  accelerometer[2] = $acceleration($FRONT_AXIS, $FRONT_SCALE) * isThere
}
