// The sound program. It is loaded once, and stays in the memory from show to show. Each calls it once a frame, and it
// catches up with all that the logic has recorded since. Its times are in blocks of 21.8 ms.

var $results = array($RESULT_COUNT)

// A microphone's offset takes this long to pass through the filters.
var $SETTLING_BLOCKS = 5
// The spectrum is found no more often than this, which holds it to a sixth of the processor.
var $SPECTRUM_INTERVAL = 0.6
var $ONSET_FALL_PER_BLOCK = 0.1
// Longer ago than anything falls for.
var $LONG_AGO = 1000
// The phase stands still through a correction of less than this, rather than run backward.
var $SMALL_CORRECTION = 0.2

var $blockNumber = 0, $blocksToSettle = $SETTLING_BLOCKS, $soundTime = 0
var $sinceSpectrum = $LONG_AGO, $onsetAge = $LONG_AGO

// A band's mean size in a block, in steps of a 16-bit sample.
function $bandSize(band) { "inline"; return $soundHistory($blockNumber * 4 + band) * 256 }

function $takeBlock() {
  "never inline"
  var high = $bandSize(0), upperMid = $bandSize(1), lowerMid = $bandSize(2), low = $bandSize(3)
  if (++$blockNumber == $BLOCKS) $blockNumber = 0
  if ($blocksToSettle) return $blocksToSettle--
  $followBands(high, upperMid, lowerMid, low)
  $followBeat(high, upperMid, lowerMid, low, $isSilent())
  $onsetAge = $onset && !$isSilent() ? 0 : $min($onsetAge + 1, $LONG_AGO)
}

// `ahead` is from the last block's end until the frame is seen.
function $foreseeBeat(ahead) {
  if (!$beatPeriod) return $results[$TEMPO] = $results[$PHASE] = 0
  var phase = ($beatPhase + ahead / $beatPeriod) & $FRACTION
  if ((($results[$PHASE] - phase) & $FRACTION) > $SMALL_CORRECTION || !$results[$TEMPO] || $isFrameLong) $results[$PHASE] = phase
  $results[$TEMPO] = clamp($BLOCKS_PER_MINUTE / $beatPeriod, 60, 200)
}

// In a frame of most of a beat, a step forward looks like a small one back.
var $isFrameLong = 0

function $catchUp(wantsSpectrum, leadMs) {
  var now = $soundClock(), elapsed = now - $soundTime + (now < $soundTime ? $BLOCKS : 0)
  $soundTime = now
  while ($blockNumber != floor(now)) $takeBlock()
  $isFrameLong = elapsed + elapsed > $beatPeriod
  $foreseeBeat((now & $FRACTION) + leadMs * $BLOCKS_PER_MS)
  // It stays at 1 for a block, so that a frame sees that.
  $results[$ONSET_LEVEL] = clamp(1 - ($onsetAge + (now & $FRACTION) - 1) * $ONSET_FALL_PER_BLOCK, 0, 1)
  $sinceSpectrum = $min($sinceSpectrum + elapsed, $LONG_AGO)
  if (wantsSpectrum && !$blocksToSettle && $sinceSpectrum >= $SPECTRUM_INTERVAL) {
    $findSpectrum()
    $followLevels($sinceSpectrum)
    $sinceSpectrum = 0
  }
  return $results
}

function $startListening() {
  $startFft()
  $startLevels()
  $hear = $catchUp
  $endShow()
}

$startListening()
