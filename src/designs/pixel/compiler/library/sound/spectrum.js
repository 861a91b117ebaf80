// The strongest tone in each band, from two transforms with Hann's window: one of the last 21.8 ms, in bins of 45.8 Hz, and
// for the narrow bands at the bottom one of the last 87 ms of the bass, in bins of 11.4 Hz.
//
// A sample is from 0 to 64 here, in steps of 1/1024.

var $BASS_BANDS = 6, $MIDDLE = 32
// The two all-pass filters of an elliptic half-band filter. It is flat to 9.9 kHz, and what would fold down is 32 dB less.
var $NEWER_POLE = 0.270281, $OLDER_POLE = 0.749260
// With the sample's steps, a tone's bin comes to a 128th of its peak, and a band is 4 times the mean size.
var $BAND_PER_BIN = 128 * 4 * 0.63662 / $FULL_LOUDNESS

// The level of silence, which is not the same for every microphone.
var $restLevel = $MIDDLE

// A point's two samples, weighed by the window from `turns` on, where that is 0 at a quarter turn back.
function $setPoint(place, even, odd, turns, step) {
  "inline"
  $real[place] = even * $wave(turns)
  $imaginary[place] = odd * $wave(turns + step)
}

// The oldest two are being replaced, and the window leaves nothing of them.
function $loadBass() {
  var index = floor($soundClock() * $BASS_PER_BLOCK), step = 1 / $BASS_SAMPLES, sum = 0
  $real[0] = $imaginary[0] = 0
  for (var point = 1, turns = step + step - 0.25; point < $BASS_SAMPLES / 2; point++, turns += step + step) {
    var place = $reversed[point]
    $setPoint(place, $bassAt(index += 2), $bassAt(index + 1), turns, step)
    sum += $real[place] + $imaginary[place]
  }
  $restLevel += sum * (step + step)
}

function $bassAt(index) { "inline"; return ($soundHistory($BASS_START | index & ($BASS_SAMPLES - 1)) ^ $MIDDLE) - $restLevel }

var $newerIn, $newerOut, $olderIn, $olderOut

// Twice the filtered sound, at half the rate, from the sample at `index` and the one after it.
function $halfBand(index) {
  "inline"
  var older = $soundSample(index), newer = $soundSample(index + 1)
  $olderOut = (older - $olderOut) * $OLDER_POLE + $olderIn
  $newerOut = (newer - $newerOut) * $NEWER_POLE + $newerIn
  $olderIn = older
  $newerIn = newer
  return $olderOut + $newerOut
}

// Reads the samples from the oldest on, ahead of those that replace them. Gives their loudness.
function $loadSamples() {
  var index = ($soundClock() & $FRACTION) * $BLOCK_SAMPLES, step = 2 / $BLOCK_SAMPLES, rest = $restLevel + $restLevel
  var evenSizes = 0, oddSizes = 0
  $olderIn = $olderOut = $newerIn = $newerOut = $restLevel
  $real[0] = $imaginary[0] = 0
  for (var point = 1, turns = step + step - 0.25; point < $MAX_POINTS; point++, turns += step + step) {
    var even = $halfBand(index += 4) - rest, odd = $halfBand(index + 2) - rest
    evenSizes += abs(even)
    oddSizes += abs(odd)
    $setPoint((point & 3) * 64 + $reversed[point * 0.25], even, odd, turns, step)
  }
  return $min(evenSizes * 0.5 + oddSizes * 0.5, 16000) * 2.008
}

// `boosts` makes up for a filter, for each bin; or is 0 for none.
function $findTones(band, endBand, binHz, boosts) {
  "never inline"
  var scale = $gain * $BAND_PER_BIN, perHz = 1 / binHz
  for (var bin = ceil($BAND_EDGES[band] * perHz); band < endBand; band++) {
    var best = bin, size = 0
    for (var end = $BAND_EDGES[band + 1] * perHz; bin < end; bin++) {
      if ($rarely($real[bin] > size)) size = $real[best = bin]
    }
    var below = $real[best - 1], above = $real[best + 1], hz = best * binHz, home = band, factor = boosts ? scale * boosts[best] : scale
    // A tone between two bins shows less in each. Its neighbours say where it lies, which may be in the next band.
    if (size >= $max(below, above)) {
      var offset = 2 * (above - below) / (below + size + size + above)
      hz += offset * binHz
      home += (hz >= $BAND_EDGES[band + 1]) - (hz < $BAND_EDGES[band])
      if (home != band) $raise(band, $min(below, above) * factor, hz)
      size += size * (offset * offset * 0.7)
    }
    if (home >= 0 && home < $BANDS) $raise(home, size * factor, hz)
  }
}

function $raise(band, strength, hz) {
  "inline"
  $results[band] = $max($results[band], $min(strength, 1))
  if ($rarely(strength > $results[$TOP_MAGNITUDE]) && (band >= $FLOOR_BANDS || strength > $floorOf(band))) {
    $results[$TOP_MAGNITUDE] = strength
    $results[$TOP_FREQUENCY] = hz
  }
}

function $findSpectrum() {
  "never inline"
  $clearTones()
  $loadBass()
  $transform($BASS_SAMPLES / 2)
  $findTones(0, $BASS_BANDS, $BASS_BIN_HZ, $BASS_BOOSTS)
  var loudness = $loadSamples()
  $transform($MAX_POINTS)
  $findTones($BASS_BANDS, $BANDS, $BIN_HZ, 0)
  $results[$TOP_MAGNITUDE] = $min($results[$TOP_MAGNITUDE], 1)
  $results[$ENERGY] = $min(loudness * 0.015625 * ($gain * (64 / $FULL_LOUDNESS)), 1)
  // The squelch opens at once, and not only as the block ends.
  if (!$isSilent() || $hasToneOverSquelch()) return $subtractFloors()
  $learnFloors()
  $clearTones()
}

// From this bin up, at 730 Hz, the ear hears all tones about alike.
var $FIRST_UNWEIGHTED_BIN = 16

function $hasToneOverSquelch() {
  "never inline"
  for (var bin = $FIRST_UNWEIGHTED_BIN; bin < $BAND_EDGES[$BANDS] / $BIN_HZ; bin++) {
    if ($real[bin] > $SQUELCH / (128 * 0.63662)) return 1
  }
  return 0
}

function $clearTones() {
  "never inline"
  for (var band = 0; band < $BANDS; band += 2) $results[band] = $results[band + 1] = 0
  $results[$ENERGY] = $results[$TOP_FREQUENCY] = $results[$TOP_MAGNITUDE] = 0
}
