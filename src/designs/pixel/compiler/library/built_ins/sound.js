// Sets the sound's variables before each frame. $heard is the sound program's array of results.

export var light = 0

function $senseSound() {
  "inline"
  if ($NAMES_FREQUENCY_DATA) for (var band = 0; band < $BANDS; band++) frequencyData[band] = $heard[band]
  energyAverage = $heard[$ENERGY]
  maxFrequency = $heard[$TOP_FREQUENCY]
  maxFrequencyMagnitude = $heard[$TOP_MAGNITUDE]
  // Patterns make up their own sound for as long as this stays at -1.
  light = 0
}
