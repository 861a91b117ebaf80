// Gives what the microphone hears as red light: the beat's phase, the tempo, the onset, and then the bands.

var LOWEST_HZ = 44, OCTAVES = 7.8, FIRST_BAND = 3
var bands = pixelCount - FIRST_BAND, edges = array(bands + 1)
edges.mutate((_, band) => LOWEST_HZ * pow(2, OCTAVES * band / bands))

export function render(index) {
  var band = index - FIRST_BAND
  if (band >= 0) rgb(soundBand(edges[band], edges[band + 1]), 0, 0)
  else rgb(index == 0 ? beatPhase() : index == 1 ? bpm() / 255 : onset(), 0, 0)
}
