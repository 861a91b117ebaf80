// The built-ins whose values need the spectrum, which the sound program finds only for a show that names one of them.

export var frequencyData = array($BANDS), energyAverage = 0, maxFrequency = 0, maxFrequencyMagnitude = 0

if ($NAMES_SPECTRUM) $wantsSpectrum = 1

function soundLevel() { return $heard[$LEVEL] }

// In dense music a level never falls far, so the part under a floor is cut off and the rest is stretched. That floor rises
// with the density from where sparse music has it.
var $SPARSE_DENSITY = 0.22, $FLOOR_PER_DENSITY = 3, $HIGHEST_FLOOR = 0.62

function soundBand(lowHz, highHz) {
  "never inline"
  if (lowHz >= $BAND_EDGES[$BANDS] || highHz && highHz <= $BAND_EDGES[0]) return 0
  // A binary search for the band that has lowHz.
  var band = ($BAND_EDGES[16] <= lowHz) * 16
  band += ($BAND_EDGES[band + 8] <= lowHz) * 8
  band += ($BAND_EDGES[band + 4] <= lowHz) * 4
  band += ($BAND_EDGES[band + 2] <= lowHz) * 2
  band += $BAND_EDGES[band + 1] <= lowHz
  var level = $heard[$BAND_LEVELS + band], density = $heard[$BAND_DENSITIES + band], end = $min(highHz, $BAND_EDGES[$BANDS])
  while ($BAND_EDGES[++band] < end) {
    level = $max(level, $heard[$BAND_LEVELS + band])
    density = $max(density, $heard[$BAND_DENSITIES + band])
  }
  var low = $min((density - $SPARSE_DENSITY) * $FLOOR_PER_DENSITY, $HIGHEST_FLOOR)
  return low > 0 ? $max(level - low, 0) / (1 - low) : level
}
