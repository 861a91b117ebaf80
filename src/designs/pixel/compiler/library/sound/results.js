// What the sound program and the shows agree on. `$hear` gives an array, in which these are the places.

var $BANDS = 32
// In Hz: band n lies from edge n to edge n + 1.
var $BAND_EDGES = [
  31, 44, 56, 81, 106, 131, 169, 215, 254, 332, 410, 488, 605, 723, 879, 996, 1191,
  1387, 1582, 1816, 2090, 2402, 2754, 3145, 3613, 4121, 4668, 5332, 6035, 6855, 7793, 8809, 9850,
]

// The bands' tones come first, from place 0.
var $BAND_LEVELS = 32, $ENERGY = 64, $TOP_FREQUENCY = 65, $TOP_MAGNITUDE = 66, $LEVEL = 67
var $ONSET_LEVEL = 68, $TEMPO = 69, $PHASE = 70, $BAND_DENSITIES = 71, $RESULT_COUNT = 103
