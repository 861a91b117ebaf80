// The squelch and the automatic gain. A loudness is a mean size, in steps of a 16-bit sample.

// The gain that brings a loudness of 1 to an `energyAverage` of 0.04.
var $GAIN_FOR_ONE = 0.04 * $FULL_LOUDNESS
// What is just over the squelch is mostly the room, so the gain stops 10 dB short of making music of it.
var $MAX_GAIN = $GAIN_FOR_ONE / $max($SQUELCH * 3.16, 1)
// The share of the way to the wanted gain that each block goes.
var $GAIN_FALL = 0.25, $GAIN_RISE = 0.07
// The squelch stays open for a quarter of a second. A gap of up to a second is part of the music.
var $HOLD_BLOCKS = 12, $GAP_BLOCKS = 46

var $gain = $FIRST_GAIN, $quietBlocks = $GAP_BLOCKS + 1

function $isSilent() { return $quietBlocks > $HOLD_BLOCKS }

// Since the weighted loudness was over the squelch. Bass alone counts as sound only within a gap's length of that.
var $unheardBlocks = $GAP_BLOCKS

// The logic's filters are gentle, so the two upper bands have this share of the lower middle's power, whatever its pitch.
var $BASS_LEAK = 0.059

// In units of the squelch's. A block is less than a cycle of deep rumble, so what is left of that is averaged away.
var $weightedPower = 0, $POWER_SMOOTHING = 0.3, $MAX_POWER = 8

// Takes a block's bands. Their powers add up. The logic's sizes are half a step too small, and its filters lose about a
// seventh. The upper bands, less the bass that leaks into them, are close to the A-weighted loudness.
function $followBands(high, upperMid, lowerMid, low) {
  var largest = $max($max(high, upperMid), $max(lowerMid, low)) + 0.5, scale = 0.58 * largest
  var upper = $shareSquared(high, largest) + $shareSquared(upperMid, largest), middle = $shareSquared(lowerMid, largest)
  var ratio = $min(scale / $SQUELCH, 60) * 2, leaked = middle * $BASS_LEAK, power = (upper - leaked) * ratio * ratio
  $weightedPower = clamp($weightedPower + (power - $weightedPower) * $POWER_SMOOTHING, -$MAX_POWER, $MAX_POWER)
  // A block that is not mostly leak needs no averaging, so the short hits of quiet music are heard.
  var isHeard = $weightedPower > 1 || (power > 1 && upper > leaked + leaked)
  $unheardBlocks = isHeard ? 0 : $min($unheardBlocks + 1, $GAP_BLOCKS)
  $followLoudness($root(upper + middle + $shareSquared(low, largest)) * scale * 2)
}

function $shareSquared(size, largest) {
  "never inline"
  var share = (size + $min(size, 0.5)) / largest
  return share * share
}

// The mean is over the last 3.5 s of sound, which is several beats, so they keep their shape. It is kept as sums of 16
// blocks, in 256ths.
var $SPAN_BLOCKS = 16, $spans = array(10), $spanNumber = 0, $spanSum = 0, $spanBlocks = 0, $summed = 0, $summedBlocks = 0

function $addToMean(loudness) {
  "never inline"
  $spanSum += loudness * 0.00390625
  if (++$spanBlocks < $SPAN_BLOCKS) return
  $summed += $spanSum - $spans[$spanNumber]
  $spans[$spanNumber] = $spanSum
  $spanNumber = ($spanNumber + 1) % $spans.length
  $summedBlocks = $min($summedBlocks + $SPAN_BLOCKS, $spans.length * $SPAN_BLOCKS)
  $spanSum = $spanBlocks = 0
}

// Silence counts only once sound has followed it, so the gain stays just as it was when the music stopped.
function $followLoudness(loudness) {
  if (loudness <= $SQUELCH || $unheardBlocks == $GAP_BLOCKS) return $quietBlocks = $min($quietBlocks + 1, $GAP_BLOCKS + 1)
  if ($HAS_AUTO_GAIN) {
    for (var gap = $quietBlocks > $GAP_BLOCKS ? 0 : $quietBlocks; gap > 0; gap--) $addToMean(0)
    $addToMean(loudness)
    var mean = ($summed + $spanSum) / (($summedBlocks + $spanBlocks) * 0.00390625)
    var wanted = $min($GAIN_FOR_ONE / $max(mean, 1), $MAX_GAIN)
    $gain += (wanted - $gain) * (wanted < $gain ? $GAIN_FALL : $GAIN_RISE)
  }
  $quietBlocks = 0
}
