// With no accelerometer.

export var accelerometer = array(3)

function $senseMotion() {}
