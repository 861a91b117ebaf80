// The built-ins for the beat.

function onset() { return $heard[$ONSET_LEVEL] }
function bpm() { return $heard[$TEMPO] }
function beatPhase() { return $heard[$PHASE] }
