// Tempo estimation. It keeps a running autocorrelation of the flux from onsets.js, and scores each candidate period by
// a comb over its multiples, weighted by a prior. Periods and lags are in blocks, of which a minute has 2746.6.

// 200 and 60 beats a minute. A scan of the candidates between them is spread over 11 blocks.
var $MIN_PERIOD = 13.733, $MAX_PERIOD = 45.777, $PERIOD_STEP = 1.0075, $CANDIDATES_PER_BLOCK = 15
// The autocorrelation reaches four of the slowest beats, and forgets in about 4 s.
var $LAGS = 186, $CORRELATION_DECAY = 0.995, $FLUX_MEAN_RATE = 0.03, $FLUX_HISTORY_MASK = 255

// The comb's teeth, in beats. The one at half a beat tells the beat from a syncopation of one and a half.
var $COMB_LAGS = [0.5, 1, 2, 3, 4]
var $COMB_WEIGHTS = [0.17, 0.26, 0.195, 0.105, 0.27]
// The prior is 1 / (1 + square * d^2 + fourth * d^4), where d is a period's relative distance from that of
// 130 a minute.
var $USUAL_PERIOD = 21.1, $PRIOR_SQUARE = 2.25, $PRIOR_FOURTH = 40
// A period this close to the present one is the same tempo: it scores a bonus, and is approached gradually.
var $SAME_TEMPO = 0.04, $TEMPO_BONUS = 1.1, $PERIOD_RATE = 0.5

// The clarity is the best comb's share of the flux's variance. A few onsets can line up by chance, so it counts in full
// only once $onsetCredit has grown to 1.
var $CLARITY_TO_LOCK = 0.125, $CLARITY_TO_HOLD = 0.1, $CREDIT_PER_ONSET = 0.125
// The music has stopped after 2.5 s without an onset. A softer attack keeps a tempo, but cannot start one, as a low
// buzz or a chord flutters by that much.
var $STOP_BLOCKS = 115, $SOFT_ATTACK = 0.38

// The histories are ring buffers that run backward: $newestFlux + lag is the flux of so many blocks ago.
var $trebleHistory = array(256), $bassHistory = array(256), $autocorrelation = array(186)
var $newestFlux = 0, $trebleMean = 0, $bassMean = 0, $onsetCredit = 0, $sinceAttack = 0
var $candidatePeriod = $MIN_PERIOD, $bestPeriod = 0, $bestScore = 0
// $tempoAge rises from 0 to 1 in the 5 s after a tempo is adopted.
var $beatPeriod = 0, $tempoAge = 0, $TEMPO_AGE_PER_SCAN = 0.05

// Treble and bass are each correlated with themselves, so that a kick matches a kick better than it does a hi-hat.
// The sums stay under 8000.
function $correlateFlux(decay) {
  var treble = $trebleFlux - $trebleMean, bass = $bassFlux - $bassMean
  $trebleMean += treble * $FLUX_MEAN_RATE
  $bassMean += bass * $FLUX_MEAN_RATE
  $newestFlux = ($newestFlux - 1) & $FLUX_HISTORY_MASK
  $trebleHistory[$newestFlux] = treble
  $bassHistory[$newestFlux] = bass
  for (var lag = 0; lag < $LAGS; lag++) {
    var at = ($newestFlux + lag) & $FLUX_HISTORY_MASK
    $autocorrelation[lag] = $autocorrelation[lag] * decay + treble * $trebleHistory[at] + bass * $bassHistory[at]
  }
}

// Interpolates by a quadratic B-spline. Straight lines would put every peak at a whole lag.
function $correlationAt(correlation, lag) {
  "never inline"
  var nearest = round(lag), offset = lag - nearest
  var before = correlation[nearest - 1], middle = correlation[nearest], after = correlation[nearest + 1]
  return middle + 0.5 * (offset * (after - before) + (offset * offset + 0.25) * (before + after - middle - middle))
}

function $combStrength(period) {
  "never inline"
  var sum = 0
  for (var tooth = 0; tooth < $COMB_LAGS.length; tooth++) {
    sum += $COMB_WEIGHTS[tooth] * $correlationAt($autocorrelation, period * $COMB_LAGS[tooth])
  }
  return sum
}

function $isPresentTempo(period) { return abs(period - $beatPeriod) < period * $SAME_TEMPO }

function $scoreCandidate(period) {
  var distance = (period - $USUAL_PERIOD) / (period + $USUAL_PERIOD), squared = distance * distance
  var score = $combStrength(period) / (1 + squared * ($PRIOR_SQUARE + squared * $PRIOR_FOURTH))
  if ($isPresentTempo(period)) score *= $TEMPO_BONUS
  if (score > $bestScore) {
    $bestScore = score
    $bestPeriod = period
  }
}

// Acts on a finished scan.
function $adoptBestPeriod() {
  var needed = $autocorrelation[0] * ($beatPeriod ? $CLARITY_TO_HOLD : $CLARITY_TO_LOCK)
  if ($bestScore > 0 && $combStrength($bestPeriod) * $onsetCredit > needed) {
    var period = $chooseOctave($bestPeriod)
    if ($isPresentTempo(period)) {
      $beatPeriod = mix($beatPeriod, period, $PERIOD_RATE)
      $tempoAge = $min($tempoAge + $TEMPO_AGE_PER_SCAN, 1)
    } else {
      $beatPeriod = period
      $tempoAge = 0
    }
  } else {
    $beatPeriod = 0
  }
}

// Updates $beatPeriod, which is 0 while there is no tempo. Call it once a block, with its accent in the history.
function $followTempo() {
  var decay = $CORRELATION_DECAY
  $onsetCredit = $min($onsetCredit + $onset * $CREDIT_PER_ONSET, 1)
  $sinceAttack = $onset || ($beatPeriod && $attack > $SOFT_ATTACK) ? 0 : $min($sinceAttack + 1, $STOP_BLOCKS)
  // Once the music has stopped, forget it, so that the next song starts afresh.
  if ($sinceAttack == $STOP_BLOCKS) $beatPeriod = $onsetCredit = decay = 0
  $correlateFlux(decay)
  $correlateAccents(decay)

  for (var i = 0; i < $CANDIDATES_PER_BLOCK && $candidatePeriod < $MAX_PERIOD; i++) {
    $scoreCandidate($candidatePeriod)
    $candidatePeriod *= $PERIOD_STEP
  }
  if ($candidatePeriod < $MAX_PERIOD) return
  $adoptBestPeriod()
  $candidatePeriod = $MIN_PERIOD
  $bestScore = 0
}
