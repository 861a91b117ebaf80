// The built-ins whose values need the spectrum, which the sound program finds only for a show that names one of them.

export var frequencyData = array($BANDS), energyAverage = 0, maxFrequency = 0, maxFrequencyMagnitude = 0

if ($NAMES_SPECTRUM) $wantsSpectrum = 1

function soundLevel() { return $heard[$LEVEL] }

function soundBand(lowHz, highHz) {
  "never inline"
  if (lowHz >= $BAND_EDGES[$BANDS] || highHz && highHz <= $BAND_EDGES[0]) return 0
  // A binary search for the band that has lowHz.
  var band = ($BAND_EDGES[16] <= lowHz) * 16
  band += ($BAND_EDGES[band + 8] <= lowHz) * 8
  band += ($BAND_EDGES[band + 4] <= lowHz) * 4
  band += ($BAND_EDGES[band + 2] <= lowHz) * 2
  band += $BAND_EDGES[band + 1] <= lowHz
  var level = $heard[$BAND_LEVELS + band], end = $min(highHz, $BAND_EDGES[$BANDS])
  while ($BAND_EDGES[++band] < end) level = $max(level, $heard[$BAND_LEVELS + band])
  return level
}
