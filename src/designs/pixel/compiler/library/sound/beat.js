// The beat tracker. onsets.js measures each block, and tempo.js and octave.js find the period. Here a train of pulses
// with that period is slid along the recent accents to find where the beats fell, and a phase-locked loop follows the
// best fit.

// The train has up to so many pulses, each weighing less than the one after it.
var $MAX_PULSES = 12, $PULSE_DECAY = 0.89
// The blocks from a hit to the end of the block in which its accent peaks, on average.
var $ACCENT_DELAY = 1
// A fit within this part of a beat of the present phase scores a bonus, and pulls the phase by $PHASE_RATE of the error
// in each block. That is less than the slowest tempo advances, so the phase only runs backward when another fit wins.
var $SAME_PHASE = 0.15, $PHASE_BONUS = 0.5, $PHASE_RATE = 0.075

// A ring buffer that runs backward, as those of tempo.js do.
var $accentHistory = array(512), $ACCENT_HISTORY_MASK = 511, $newestAccent = 0
var $beatPhase = 0

// How well the accents fit beats of which the last was so many blocks ago.
function $pulseTrainFit(age) {
  // The half rounds each pulse to its nearest block.
  var first = $newestAccent + age + 0.5
  var end = $min(first + ($MAX_PULSES - 0.5) * $beatPeriod, $newestAccent + $ACCENT_HISTORY_MASK)
  // The weight falls with age between the pulses too, or a train would gain each time that it met a new hit.
  var sum = 0, weight = 1 - age * ((1 - $PULSE_DECAY) / $beatPeriod)
  for (var at = first; at < end; at += $beatPeriod) {
    sum += weight * $accentHistory[at & $ACCENT_HISTORY_MASK]
    weight *= $PULSE_DECAY
  }
  return sum
}

function $followPhase() {
  var step = 1 / $beatPeriod, phase = $beatPhase + step, bestFit = 0, bestError = 0
  // The bonus grows with the tempo's age, so that a first guess at the phase is easily given up.
  var bonus = 1 + $PHASE_BONUS * $tempoAge
  for (var age = 0; age < $beatPeriod; age++) {
    var fit = $pulseTrainFit(age), error = (age + $ACCENT_DELAY) * step - phase
    error -= round(error)
    if (abs(error) < $SAME_PHASE) fit *= bonus
    if (fit > bestFit) {
      bestFit = fit
      bestError = error
    }
  }
  phase += abs(bestError) < $SAME_PHASE ? bestError * $PHASE_RATE : bestError
  $beatPhase = phase - floor(phase)
}

// Takes each block in turn: the bands' mean sizes in LSB, up to 16384, and whether the sound is under the squelch. Sets
//   $onset       to 1 if the block has an attack, and otherwise to 0;
//   $beatPeriod  to the blocks in a beat, or to 0 while there is no tempo;
//   $beatPhase   to the part of a beat that has passed at the block's end, or to 0 while there is no tempo.
function $followBeat(high, upperMid, lowerMid, low, isSilent) {
  $detectOnset(high, upperMid, lowerMid, low, isSilent)
  $newestAccent = ($newestAccent - 1) & $ACCENT_HISTORY_MASK
  $accentHistory[$newestAccent] = $accent
  $followTempo()
  if ($beatPeriod) $followPhase()
  else $beatPhase = 0
}
