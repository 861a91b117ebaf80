// The built-ins for hardware that the device lacks. They stay at rest, and an effect that uses one gets a warning.

export var frequencyData = array(32), accelerometer = array(3), analogInputs = array(5)
export var energyAverage = 0, maxFrequency = 0, maxFrequencyMagnitude = 0, light = 0
var LOW = 0, HIGH = 1, INPUT = 1, OUTPUT = 2, INPUT_PULLUP = 5, INPUT_PULLDOWN = 9, INPUT_PULLDOWN_16 = 4
var OUTPUT_OPEN_DRAIN = 18, ANALOG = 192, T0 = 4, T2 = 2, T4 = 13, T6 = 14, T7 = 27

function readAdc() {}
function analogRead() {}
function pinMode() {}
function digitalWrite() {}
function digitalRead() {}
function touchRead() {}
function clockYear() {}
function clockMonth() {}
function clockDay() {}
function clockHour() {}
function clockMinute() {}
function clockSecond() {}
function clockWeekday() {}
function nodeId() {}
