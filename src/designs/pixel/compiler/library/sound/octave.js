// Decides between a slow tempo and its double, such as 80 and 160, which the comb of tempo.js scores much alike. The
// double has a beat between each two of the slow one's: here those are its off-beats.

// The periods of 82.5, 80 and 79 a minute. Most music lies between 80 and 160, so the choice is only open near these.
var $FAST_PERIOD = 33.3, $OCTAVE_PERIOD = 34.3, $SLOW_PERIOD = 34.8

// Music is steady if the accents a slow beat apart have this correlation, as a drum machine's do.
var $STEADY_CORRELATION = 0.7
// Steady music takes the double if its off-beats have this share of the beats' correlation. Above 165 a minute only
// a pulse as even as a metronome's does, and under 158 any that has off-beats at all.
var $EVENNESS_IF_FAST = 0.96, $EVENNESS = 0.76, $EVENNESS_IF_SLOW = 0.25, $EVENNESS_HYSTERESIS = 0.05

// For other music, the support that the double needs at $OCTAVE_PERIOD, and how much less for each block more.
var $SUPPORT = 0.914, $SUPPORT_SLOPE = 0.137, $MIN_SUPPORT = 0.25
var $SUPPORT_HYSTERESIS = 0.075, $SUBDIVISION_WEIGHT = 1.57

// It reaches two of the slowest beats.
var $accentCorrelation = array(96), $accentMean = 0

function $correlateAccents(decay) {
  var accent = $accent - $accentMean
  $accentMean += accent * $FLUX_MEAN_RATE
  for (var lag = 0; lag < $accentCorrelation.length; lag++) {
    var earlier = $accentHistory[($newestAccent + lag) & $ACCENT_HISTORY_MASK]
    $accentCorrelation[lag] = $accentCorrelation[lag] * decay + accent * earlier
  }
}

// The correlation from beat to beat; or from every second one, if kick and snare take turns.
function $beatCorrelation(correlation, period) {
  "never inline"
  return $max($correlationAt(correlation, period), $correlationAt(correlation, period * 2))
}

function $isSteady(slow) {
  // Lag 0, as $correlationAt would smooth it.
  var variance = mix($accentCorrelation[0], $accentCorrelation[1], 0.25)
  return $correlationAt($accentCorrelation, slow) > variance * $STEADY_CORRELATION
}

// The accents tell a snare between two kicks, which is a beat, from a hi-hat there, which is not.
function $hasEvenAccents(slow) {
  var needed = slow < $FAST_PERIOD ? $EVENNESS_IF_FAST : slow < $SLOW_PERIOD ? $EVENNESS : $EVENNESS_IF_SLOW
  needed += ($isPresentTempo(slow) - $isPresentTempo(slow * 0.5)) * $EVENNESS_HYSTERESIS
  return $correlationAt($accentCorrelation, slow * 0.5) > needed * $beatCorrelation($accentCorrelation, slow)
}

// Whether the off-beats' flux resembles the beats', or there are notes between the two.
function $supportsDouble(slow) {
  var needed = $max($SUPPORT - $SUPPORT_SLOPE * (slow - $OCTAVE_PERIOD), $MIN_SUPPORT)
  if ($isPresentTempo(slow)) needed += $SUPPORT_HYSTERESIS
  var subdivision = $max($correlationAt($autocorrelation, slow * 0.25), 0)
  var support = $correlationAt($autocorrelation, slow * 0.5) + $SUBDIVISION_WEIGHT * subdivision
  return support > needed * $beatCorrelation($autocorrelation, slow)
}

// Takes the comb's best period, and gives that, its half or its double.
function $chooseOctave(period) {
  // The margins let exactly 60 and 200 a minute through.
  var slow = period * 2 < $MAX_PERIOD + 1 ? period * 2 : period
  if (slow < $MIN_PERIOD * 2 - 0.5) return period
  var isSteady = $isSteady(slow)
  if (!isSteady && slow < $FAST_PERIOD) return period
  var takesDouble = isSteady ? $hasEvenAccents(slow) : $supportsDouble(slow)
  return takesDouble ? slow * 0.5 : $min(slow, $MAX_PERIOD)
}
