// Onset detection, from the envelopes of four bands, highest first. A block is 1024 samples, or 21.8 ms. Every measure
// is a band's rise over a level, so none depends on the volume.
//
// Besides $onset, each block gives three onset strengths. The tempo is found from $trebleFlux and $bassFlux, which are
// compressed so that a quiet hi-hat counts. The phase is found from $accent, which keeps loud hits above quiet ones.

// Envelopes are scaled to at most 2048, so that no sum below overflows. The noise floor is 1 LSB on that scale.
var $ENVELOPE_SCALE = 0.125, $NOISE_FLOOR = 0.125
// The loudness is the mean of the bands, over about 0.7 s.
var $LOUDNESS_RATE = 0.03

// $attack is the weighted rise above each band's recent peak, and a large one is an onset. Low bands weigh little: a
// block holds few of their cycles, so they flutter even in steady noise.
var $ONSET_WEIGHTS = [1.62, 0.68, 0.32, 0.1]
var $ONSET_THRESHOLD = 0.55, $ONSET_MASKING = 0.075, $PEAK_RELEASE = 0.5
// In blocks, so 87 ms.
var $MIN_ONSET_GAP = 4

// A strength is weight * rise / (last + knee * rise + masking * loudness). The knee limits it to weight / knee, and the
// masking hides rises that are small beside the whole sound.
var $FLUX_WEIGHTS = [1.43, 1.13, 1.27, 0.83]
var $FLUX_KNEES = [1.05, 1.13, 0.77, 0.96]
var $FLUX_MASKING = [0.064, 0.22, 1.45, 2.7]
var $ACCENT_WEIGHTS = [1.3, 1.3, 0.55, 0.15]
var $ACCENT_KNEE = 0.5, $ACCENT_MASKING = 1.3
// Each strength includes this much of the last block's, as an attack may fall on either side of a block's edge.
var $STRENGTH_CARRY = 0.75

var $envelopes = array(4), $lastEnvelopes = array(4), $envelopePeaks = array(4)
var $loudness = 0, $lastTrebleFlux = 0, $lastBassFlux = 0, $lastAccent = 0
var $onset = 0, $sinceOnset = 0, $attack = 0, $trebleFlux = 0, $bassFlux = 0, $accent = 0

function $detectOnset(high, upperMid, lowerMid, low, isSilent) {
  $envelopes[0] = high
  $envelopes[1] = upperMid
  $envelopes[2] = lowerMid
  $envelopes[3] = low

  var total = 0, attack = 0, trebleFlux = 0, bassFlux = 0, accent = 0
  for (var band = 0; band < 4; band++) {
    var now = $envelopes[band] * $ENVELOPE_SCALE, last = $lastEnvelopes[band], peak = $envelopePeaks[band]
    total += now
    $lastEnvelopes[band] = now

    // The peak runs a block behind, so that an attack that is split between two blocks is seen whole in the second.
    attack += $ONSET_WEIGHTS[band] * ($max(now - peak, 0) / (now + $loudness * $ONSET_MASKING + $NOISE_FLOOR))
    $envelopePeaks[band] = $max(last, mix(peak, last, $PEAK_RELEASE))

    var rise = $max(now - last, 0), base = last + $NOISE_FLOOR
    var flux = $FLUX_WEIGHTS[band] * (rise / (base + rise * $FLUX_KNEES[band] + $loudness * $FLUX_MASKING[band]))
    if (band < 2) trebleFlux += flux
    else bassFlux += flux
    accent += $ACCENT_WEIGHTS[band] * (rise / (base + rise * $ACCENT_KNEE + $loudness * $ACCENT_MASKING))
  }
  $loudness = mix($loudness, total * 0.25, $LOUDNESS_RATE)

  $trebleFlux = trebleFlux + $lastTrebleFlux * $STRENGTH_CARRY
  $bassFlux = bassFlux + $lastBassFlux * $STRENGTH_CARRY
  $accent = accent + $lastAccent * $STRENGTH_CARRY
  $lastTrebleFlux = trebleFlux
  $lastBassFlux = bassFlux
  $lastAccent = accent

  $attack = isSilent ? 0 : attack
  $onset = 0
  $sinceOnset = $min($sinceOnset + 1, $MIN_ONSET_GAP)
  if ($attack > $ONSET_THRESHOLD && $sinceOnset == $MIN_ONSET_GAP) {
    $onset = 1
    $sinceOnset = 0
  }
}
