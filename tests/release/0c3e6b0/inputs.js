// An LED each for the knob, the switch and gravity.
export var accelerometer = array(3)
var turned
export function sliderTurned(v = 0.5) { turned = v }
export function render(index) { rgb(index == 0 ? turned : index == 1 ? digitalRead(26) : accelerometer[index - 2] > 0.01, 0, 0) }
