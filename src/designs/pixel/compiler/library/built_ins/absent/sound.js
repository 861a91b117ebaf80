// The built-ins for sound, with no microphone.

export var frequencyData = array(32), energyAverage = 0, maxFrequency = 0, maxFrequencyMagnitude = 0, light = 0

function $senseSound() {}
function soundLevel() {}
function soundBand() {}
function onset() {}
function bpm() {}
function beatPhase() {}
