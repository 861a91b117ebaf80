// The logic drops the current limit's gain at once, as far as a frame needs. From there it may rise by just under 3 % a
// second, so that a limited show keeps its shape. $gain is in 256ths, to hold the small steps.
var $gain = 256, $ceiling = $FRACTION

function $recoverGain(delta) {
  var last = $lastGain()
  if (last < $ceiling) $gain = $max(last, $ULP) * 256
  $gain = $min($gain + $gain * (delta * 0.00296) * 0.01, 256)
  $limitGain($ceiling = $min($gain / 256, $FRACTION))
}
