// The Fourier transform of real samples, as a complex one of half as many points: the even samples are the real parts, and
// the odd ones the imaginary. It has radix 4, and decimates in time, so the points go in with their digits reversed.

var $MAX_POINTS = 256, $real = array($MAX_POINTS), $imaginary = array($MAX_POINTS)
// For numbers of three digits in base 4.
var $reversed = array(64)

function $startFft() {
  for (var n = 0; n < 64; n++) $reversed[n] = (n & 3) * 16 + (n & 12) + floor(n * 0.0625)
}

// `points` is a power of 4. Leaves in $real[n], for n from 2 to points - 2, a 32nd of the size of bin n.
function $transform(points) {
  "never inline"
  $firstStage(points)
  for (var span = 4; span < points; span *= 4) $stage(points, span)
  $separate(points)
}

// It has no twiddle factors.
function $firstStage(points) {
  var re = $real, im = $imaginary
  for (var a = 0; a < points; a += 4) $butterfly(a, a + 1, a + 2, a + 3, re[a + 1], im[a + 1], re[a + 2], im[a + 2], re[a + 3], im[a + 3])
}

function $stage(points, span) {
  var re = $real, im = $imaginary, stride = span * 4, step = 0.25 / span
  for (var first = 0; first < span; first++) {
    var turns = first * step
    var cos1 = $sineOfTurns(turns + 0.25), sin1 = $sineOfTurns(turns)
    var cos2 = $sineOfTurns(turns + turns + 0.25), sin2 = $sineOfTurns(turns + turns)
    var cos3 = cos1 * cos2 - sin1 * sin2, sin3 = sin1 * cos2 + cos1 * sin2
    for (var a = first; a < points; a += stride) {
      var b = a + span, c = b + span, d = c + span
      var bRe = re[b], bIm = im[b], cRe = re[c], cIm = im[c], dRe = re[d], dIm = im[d]
      $butterfly(a, b, c, d, bRe * cos1 + bIm * sin1, bIm * cos1 - bRe * sin1, cRe * cos2 + cIm * sin2, cIm * cos2 - cRe * sin2,
        dRe * cos3 + dIm * sin3, dIm * cos3 - dRe * sin3)
    }
  }
}

// Joins the points at four places. The last three are given, already turned.
function $butterfly(a, b, c, d, bRe, bIm, cRe, cIm, dRe, dIm) {
  "inline"
  var aRe = $real[a], aIm = $imaginary[a]
  var evenSumRe = aRe + cRe, evenSumIm = aIm + cIm, evenGapRe = aRe - cRe, evenGapIm = aIm - cIm
  var oddSumRe = bRe + dRe, oddSumIm = bIm + dIm, oddGapRe = bRe - dRe, oddGapIm = bIm - dIm
  $real[a] = evenSumRe + oddSumRe
  $imaginary[a] = evenSumIm + oddSumIm
  $real[b] = evenGapRe + oddGapIm
  $imaginary[b] = evenGapIm - oddGapRe
  $real[c] = evenSumRe - oddSumRe
  $imaginary[c] = evenSumIm - oddSumIm
  $real[d] = evenGapRe - oddGapIm
  $imaginary[d] = evenGapIm + oddGapRe
}

// Bins n and points - n both come of those two points: the even samples' part, plus and minus the odd ones', turned.
function $separate(points) {
  var step = 0.5 / points
  for (var low = 2, high = points - 2; low <= high; low++, high--) {
    var lowRe = $real[low], lowIm = $imaginary[low], highRe = $real[high], highIm = $imaginary[high]
    var evenRe = lowRe + highRe, evenIm = lowIm - highIm, oddRe = lowIm + highIm, oddIm = highRe - lowRe
    var cosine = $sineOfTurns(low * step + 0.25), sine = $sineOfTurns(low * step)
    var turnedRe = oddRe * cosine + oddIm * sine, turnedIm = oddIm * cosine - oddRe * sine
    $real[low] = $smallSize(evenRe + turnedRe, evenIm + turnedIm)
    $real[high] = $smallSize(evenRe - turnedRe, evenIm - turnedIm)
  }
}

// A 64th of a complex number's size, to within 3 %, with no square to overflow.
function $smallSize(re, im) {
  "inline"
  var across = abs(re), up = abs(im), longer = $max(across, up)
  return $max(longer * 0.015625, longer * 0.013672 + $min(across, up) * 0.0078125)
}
