// `soundLevel` and `soundBand`: from 0 to 1, quick to rise and slow to fall.

// The automatic gain's `energyAverage` is 0.04, so music's hits come near to 1.
var $LEVEL_PER_ENERGY = 10
// For each block, a level loses this share and this much more, so it is gone in two thirds of a second.
var $LEVEL_FALL = 0.1, $LEVEL_SINK = 0.005
// A band's level is its share of its own recent peak, which fades in a few seconds.
var $PEAK_FALL = 0.006
// A peak to which nothing has come near for 1.5 s was a clap or a door, and fades ten times as fast.
var $STALE_BLOCKS = 70, $STALE_PEAK_FALL = 0.06, $NEAR_PEAK = 0.3
// That peak is taken to be at least what music usually has there, so that a quiet band stays low: this much in the bass,
// and less by this factor for each band above.
var $BASS_PEAK = 0.07, $PEAK_TILT = 0.91

// A band's density is the mean of its level over 1.5 s, counting only the times when the sound dips under that. So it is
// high in rock, low in sparse music, and 0 for a steady tone.
var $DENSITY_SMOOTHING = 0.0143, $DIP = 0.92

var $leastPeaks = array($BANDS), $peaks = array($BANDS), $peakAges = array($BANDS)

function $startLevels() {
  for (var band = 0, peak = $BASS_PEAK; band < $BANDS; band++) $leastPeaks[band] = band < $BASS_BANDS ? peak : peak *= $PEAK_TILT
}

function $followLevels(elapsed) {
  "never inline"
  var kept = 1 / (1 + elapsed * $LEVEL_FALL), sunk = elapsed * $LEVEL_SINK
  var smoothing = $min(elapsed * $DENSITY_SMOOTHING, 1)
  var peakKept = 1 / (1 + elapsed * $PEAK_FALL), staleKept = 1 / (1 + elapsed * $STALE_PEAK_FALL)
  $results[$LEVEL] = $max($results[$LEVEL] * kept - sunk, $min($results[$ENERGY] * $LEVEL_PER_ENERGY, 1))
  for (var band = 0; band < $BANDS; band++) {
    var tone = $results[band], age = $min($peakAges[band] + elapsed, $STALE_BLOCKS)
    var peak = $max($max(tone, $leastPeaks[band]), $peaks[band] * (age < $STALE_BLOCKS ? peakKept : staleKept))
    var level = tone / peak, held = $results[$BAND_LEVELS + band]
    $peaks[band] = peak
    $peakAges[band] = level > $NEAR_PEAK ? 0 : age
    $results[$BAND_LEVELS + band] = $max(level, held * kept - sunk)
    $results[$BAND_DENSITIES + band] = mix($results[$BAND_DENSITIES + band], (level < held * $DIP) * held, smoothing)
  }
}
