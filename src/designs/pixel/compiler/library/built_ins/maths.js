// The built-ins for numbers, in the effects' own language. A name with $ is hidden from effects, and
// mod.rs lists those that are single instructions.

var $ULP = 0.0000152587890625, $FRACTION = 1 - $ULP, $LARGEST = 32767 + $FRACTION
var $PI = 3.141592653589793, $LOG2E = 1.4426950408889634
// 2 to the 32nd over 2π, as a number's 32 bits.
var $PER_TURN = 10430.378350470453

var PI = $PI, PI2 = 6.283185307179586, PI3_4 = 2.356194490192345, PISQ = 9.869604401089358, E = 2.718281828459045
var LN2 = 0.6931471805599453, LN10 = 2.302585092994046, LOG2E = $LOG2E, LOG10E = 0.4342944819032518
var SQRT2 = 1.4142135623730951, SQRT1_2 = 0.7071067811865476

function $nothing() {}
function abs(v) { return $max(v, -v) }
function min(a, b) { "folds arguments"; return $min(a, b) }
function max(a, b) { "folds arguments"; return $max(a, b) }
function clamp(v, low, high) { return $min(high, $max(low, v)) }
function floor(v) { return v & -1 }
function ceil(v) { return (v + $FRACTION) & -1 }
function round(v) { return (v + 0.5) & -1 }
function trunc(v) { return v < 0 ? ceil(v) : floor(v) }
function frac(v) { return v % 1 }
function mix(low, high, weight) { return low + (high - low) * weight }

function mod(a, b) {
  "inline with a constant"
  // A power of two leaves just the low bits.
  if (b > 0 && (b & (b - $ULP)) == 0) return a & (b - $ULP)
  var rest = a % b
  return rest != 0 && (rest ^ b) < 0 ? rest + b : rest
}

function $shiftLeft(v, count) {
  for (count &= 31; count > 14; count -= 14) v *= 16384
  return v * $POWERS[16 + count]
}

function $shiftRight(v, count) {
  count &= 31
  return count > 16 ? v * $ULP * $POWERS[32 - count] : v * $POWERS[16 - count]
}

function wave(v) { return $wave(v) }
function square(v, duty) { return (v & $FRACTION) < duty }
function triangle(v) {
  var twice = (v & $FRACTION) + (v & $FRACTION)
  return $min(twice, 2 - twice)
}

function smoothstep(low, high, v) {
  "inline with a constant"
  if (low == high) return v > low
  var t = clamp((clamp(v, $min(low, high), $max(low, high)) - low) / (high - low), 0, 1)
  return t * t * (3 - t - t)
}

function bezierQuadratic(t, a, b, c) { return mix(mix(a, b, t), mix(b, c, t), t) }
function bezierCubic(t, a, b, c, d) { return bezierQuadratic(t, mix(a, b, t), mix(b, c, t), mix(c, d, t)) }

function $sineOfTurns(turns) {
  var height = $wave(turns)
  return height + height - 1
}

function sin(angle) { return $sineOfTurns($timesReciprocal(angle, $PER_TURN)) }
function cos(angle) { return $sineOfTurns($timesReciprocal(angle, $PER_TURN) + 0.25) }
function tan(angle) { return sin(angle) / cos(angle) }

// It has no branch, so that the octant's base and sign are worked out while the divider works.
function atan2(y, x) {
  // Minus the magnitudes, as those cannot overflow.
  var across = $min(x, -x), up = $min(y, -y), t = $max(across, up) / $min(across, up)
  var isSteep = up < across, isLeft = x < 0, isBelow = y < 0
  var leftSign = 1 - 2 * isLeft, belowSign = 1 - 2 * isBelow
  var base = (isLeft * $PI + leftSign * (isSteep * 1.5707963)) * belowSign, sign = (1 - 2 * isSteep) * leftSign * belowSign
  var s = t * t, signed = t * sign
  return base + signed * (0.9992138 - s * 0.3211750) + signed * (s * s) * (0.1462645 - s * 0.0389865)
}

function atan(v) { return atan2(v, 1) }
// Both sides are 64 times as long, to keep the low bits near 1.
function $otherSide(v) { return $root((64 - v * 64) * (64 + v * 64)) }
function asin(v) { return v < -1 || v > 1 ? 0 : atan2(v * 64, $otherSide(v)) }
function acos(v) { return v < -1 || v > 1 ? 0 : atan2($otherSide(v), v * 64) }

function sqrt(v) { return $root(v) }
function hypot(x, y) { return hypot3(x, y, 0) }

// Squares overflow from 181, and lose their bits near 0. The root is begun before that is known, and the test runs under it.
function hypot3(x, y, z) {
  "inline with a constant"
  var squares = x * x + y * y + z * z, length = $root(squares), size = abs(x) | abs(y) | abs(z)
  if ($rarely((squares - $LEAST_SQUARES | 64 - $ULP - size) < 0)) length = $scaledLength(x, y, z, size)
  return length
}

var $LEAST_SQUARES = 0.0234375

function $scaledLength(x, y, z, size) {
  if (size < 1) return $lengthTimes(x, y, z, 256) * 0.00390625
  return size < 1024 ? $lengthTimes(x, y, z, 0.0625) * 16 : $min($lengthTimes(x, y, z, 0.001953125), 64 - $ULP) * 512
}

function $lengthTimes(x, y, z, factor) {
  var a = x * factor, b = y * factor, c = z * factor
  return $root(a * a + b * b + c * c)
}

// 1024 times log2(v), for a v over 0.
function $fineLog(v) {
  var bit = $topBit(v)
  var m = bit < 2 ? v * 256 * $POWERS[24 - bit] : v * $POWERS[32 - bit]
  var f = m - 1
  if (m > 1.4142) {
    f = m * 0.5 - 1
    bit++
  }
  var fine = 1477.3212 + f * (-738.6729 + f * (492.1475 + f * (-368.1506 + f * (303.2300 + f * (-274.4234 + f * 172.2492)))))
  return (bit - 16) * 1024 + f * fine
}

// For a v under 15. Below -16, the table gives 0.
function $exp2(v) {
  var f = v & $FRACTION
  return (1 + f * (0.6930449 + f * (0.2412802 + f * (0.0522425 + f * 0.0134267)))) * $POWERS[v + 16]
}

function log2(v) { return v > 0 ? ($fineLog(v) + 0.0078) * 0.0009765625 : 0 }
function log(v) { return v > 0 ? ($fineLog(v) * 0.6931472 + 0.0078) * 0.0009765625 : 0 }
function exp(v) { return v < 10.3972 ? $exp2($max(v, -20) * $LOG2E) : $LARGEST }

// The largest bases whose powers fit a number, by their exponents.
var $MAX_BASE_2 = 181.01932, $MAX_BASE_3 = 31.99998, $MAX_BASE_4 = 13.45433, $MAX_BASE_5 = 7.99998, $MAX_BASE_6 = 5.65684

function pow(base, exponent) {
  "inline"
  if ($isConstant(exponent)) {
    if (exponent == 0.5) return $root(base)
    var most = exponent == 2 ? $MAX_BASE_2 : exponent == 3 ? $MAX_BASE_3 : exponent == 4 ? $MAX_BASE_4 : exponent == 5 ? $MAX_BASE_5 : $MAX_BASE_6
    var held = clamp(base, -most, most), squared = held * held
    if (exponent == 2) return squared
    if (exponent == 3) return squared * held
    if (exponent == 4 || exponent == 5) return squared * squared * (exponent == 5 ? held : 1)
    if (exponent == 6) return squared * squared * squared
  }
  // Sliders often give a power of 4, which needs none of the logarithm's code.
  if ($isConstant(base) && base == 4) return exponent < 7.5 ? $exp2($max(exponent, -10) * 2) : $LARGEST
  return $isEager() ? $quickPower(base, exponent) : $power(base, exponent)
}

// Most bases are over 0, and most exponents are small fractions. Then shorter polynomials will do, and the test of that fills their waits.
function $quickPower(base, exponent) {
  var bit = $topBit(base), f = base * $POWERS[32 - $max(bit, 2)] - 1
  var log = bit - 16 + f * (1.4419656 - f * (0.7096629 - f * (0.4175958 - f * (0.1962697 - f * 0.0463854))))
  var resultBit = log * exponent + 16, g = resultBit & $FRACTION
  var power = (1 + g * (0.6951172 + g * (0.2276447 + g * 0.0770669))) * $POWERS[clamp(resultBit, 0, 30)]
  // Each term is negative in a case that needs the long way.
  var doubt = base - 4 * $ULP | (exponent & $FRACTION) - $ULP | 8 - abs(exponent) | 30.99 - resultBit
  if ($rarely(doubt < 0)) power = base == 0 && exponent ? 0 : $power(base, exponent)
  return power
}

function $power(base, exponent) {
  "never inline"
  if (!(exponent & $FRACTION)) {
    // Multiplying is exact for whole numbers, and quick for small exponents.
    if (exponent >= 0 && exponent < (base & $FRACTION ? 5 : 16)) {
      for (var product = 1, left = exponent; left > 0; left--) {
        // This is a 65536th of the next product, and cannot overflow.
        if (abs($timesReciprocal(product, base)) >= 0.5) return base < 0 && exponent & 1 ? -$LARGEST : $LARGEST
        product *= base
      }
      return product
    }
    if (base < 0) return $positivePower(-base, exponent) * (exponent & 1 ? -1 : 1)
  }
  if (base > 0) return $positivePower(base, exponent)
  return 0
}

function $positivePower(base, exponent) {
  // The fine product could overflow, so first comes its top: a 64th of the result's logarithm.
  var fine = $fineLog(base), rough = $timesReciprocal(fine, exponent)
  if (rough < 0.23436 && rough > -0.3) return $exp2(fine * exponent * 0.0009765625)
  return rough > 0 ? $LARGEST : 0
}
