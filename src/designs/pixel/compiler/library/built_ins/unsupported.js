// The built-ins for hardware that no device has. They stay at rest, and an effect that uses one gets a warning.

export var analogInputs = array(5)
var OUTPUT_OPEN_DRAIN = 18, ANALOG = 192, T0 = 4, T2 = 2, T4 = 13, T6 = 14, T7 = 27

function readAdc() {}
function analogRead() {}
function digitalWrite() {}
function touchRead() {}
function nodeId() {}
