// The built-ins for chance and noise.

var $chance = 0.618034, $seed = 0

// One step of a linear congruential generator, modulo 2 to the 32nd.
function $step(state) { return state * 29573 + 9257.7183075 }
// From 0 to 1. A multiplier with a fraction brings the high bits down.
function $mixed(state) { return (state * 20251.6180267) & $FRACTION }

function random(most) { return $mixed($chance = $step($chance)) * most }
function prng(most) { return $mixed($step($seed = $step($seed)) ^ $seed) * most }

function prngSeed(seed) {
  var old = $seed
  $seed = seed
  return old
}

var $wrapX = 256, $wrapY = 256, $wrapZ = 256

function setPerlinWrap(x, y, z) {
  $wrapX = $period(x)
  $wrapY = $period(y)
  $wrapZ = $period(z)
  $rowSeed = $NOTHING
  $hasCorners = $keptOctaves = 0
}

function $period(v) { return v < 1 ? 256 : $min(floor(v), 256) }
function $wrapped(v, period) { "inline"; return period == 256 ? v & 255 : mod(floor(v), period) }
function $following(cell, period) { return period == 256 ? (cell + 1) & 255 : cell + 1 == period ? 0 : cell + 1 }
function $ease(t) { return t * t * (3 - t - t) }

// Along a row of LEDs only x changes, and seldom by a whole cell. So what follows from the rest is kept from call to
// call. No seed is $NOTHING, as it is made whole.
var $NOTHING = 0.5, $rowY, $rowZ, $rowSeed = $NOTHING, $cell, $rightSide
// The row's place within its cell, from either side, and eased; and a number from 0 to 63 for each edge along x.
var $down, $up, $back, $forth, $easedDown, $easedBack, $frontTop, $frontBottom, $rearTop, $rearBottom
// The noise's slope along x, and its height, where the row enters the cell and where it leaves.
var $leftSlope, $leftHeight, $slope, $height

function $beginRow(y, z, seed) {
  "inline"
  var j = $wrapped(y, $wrapY), k = $wrapped(z, $wrapZ), salt = seed * 27.31831
  $rowY = y; $rowZ = z; $rowSeed = seed
  $down = y & $FRACTION; $back = z & $FRACTION
  $up = $down - 1; $easedDown = $ease($down)
  var top = (j * 39.56984) & 63, bottom = ($following(j, $wrapY) * 39.56984) & 63, front = (k * 45.41423 + salt) & 63
  $frontTop = front ^ top; $frontBottom = front ^ bottom
  if ($back == 0) return
  var rear = ($following(k, $wrapZ) * 45.41423 + salt) & 63
  $forth = $back - 1; $easedBack = $ease($back)
  $rearTop = rear ^ top; $rearBottom = rear ^ bottom
}

// Each corner of a cell has a number from 0 to 63. That gives its slope along x, and whether it rises or falls along y
// and z: an exclusive or with all ones negates. mod.rs fills the three tables.
function $rise(corner, y, z) { return ($FALLS_Y[corner] ^ y) + ($FALLS_Z[corner] ^ z) }

function $sideAt(i) { return (i * 23.754883) & 63 }

function $crossing(i) {
  "inline"
  var side = $sideAt(i), a = side ^ $frontTop, b = side ^ $frontBottom
  var slope = mix($SLOPES[a], $SLOPES[b], $easedDown), height = mix($rise(a, $down, $back), $rise(b, $up, $back), $easedDown)
  if ($rarely($back == 0)) {
    $slope = slope; $height = height
  } else {
    var c = side ^ $rearTop, d = side ^ $rearBottom
    $slope = mix(slope, mix($SLOPES[c], $SLOPES[d], $easedDown), $easedBack)
    $height = mix(height, mix($rise(c, $down, $forth), $rise(d, $up, $forth), $easedDown), $easedBack)
  }
}

function $enterCell(cell, y, z, seed, isNewRow) {
  var i = $wrapped(cell, $wrapX)
  // The next cell of the same row begins where the last one ended.
  if (isNewRow | (i ^ $rightSide)) {
    if (isNewRow) $beginRow(y, z, seed)
    $crossing(i)
  }
  $leftSlope = $slope; $leftHeight = $height; $cell = cell
  $crossing($rightSide = $following(i, $wrapX))
  $hasCorners = 0
}

// Where y or z changes from call to call, the point still seldom leaves its cell, so all of that cell's corners are kept too. On each
// of its sides, a and b are at the front and c and d at the rear. Each has a slope, which for b and d is how much more it is than a's
// and c's, and says whether it falls along y and along z.
var $hasCorners = 0
var $leftA, $leftB, $leftC, $leftD, $leftAY, $leftAZ, $leftBY, $leftBZ, $leftCY, $leftCZ, $leftDY, $leftDZ
var $rightA, $rightB, $rightC, $rightD, $rightAY, $rightAZ, $rightBY, $rightBZ, $rightCY, $rightCZ, $rightDY, $rightDZ

function $keepCorners(cell, y, z, seed) {
  "never inline"
  var i = $wrapped(cell, $wrapX), side = $sideAt(i)
  $beginRow(y, z, seed)
  var a = side ^ $frontTop, b = side ^ $frontBottom, c = side ^ $rearTop, d = side ^ $rearBottom
  $leftA = $SLOPES[a], $leftB = $SLOPES[b] - $leftA, $leftC = $SLOPES[c], $leftD = $SLOPES[d] - $leftC
  $leftAY = $FALLS_Y[a], $leftBY = $FALLS_Y[b], $leftCY = $FALLS_Y[c], $leftDY = $FALLS_Y[d]
  $leftAZ = $FALLS_Z[a], $leftBZ = $FALLS_Z[b], $leftCZ = $FALLS_Z[c], $leftDZ = $FALLS_Z[d]
  side = $sideAt($rightSide = $following(i, $wrapX))
  a = side ^ $frontTop, b = side ^ $frontBottom, c = side ^ $rearTop, d = side ^ $rearBottom
  $rightA = $SLOPES[a], $rightB = $SLOPES[b] - $rightA, $rightC = $SLOPES[c], $rightD = $SLOPES[d] - $rightC
  $rightAY = $FALLS_Y[a], $rightBY = $FALLS_Y[b], $rightCY = $FALLS_Y[c], $rightDY = $FALLS_Y[d]
  $rightAZ = $FALLS_Z[a], $rightBZ = $FALLS_Z[b], $rightCZ = $FALLS_Z[c], $rightDZ = $FALLS_Z[d]
  $cell = cell
  $hasCorners = 1
}

function $slopeOf(a, b, c, d) { "inline"; return mix(a + b * $easedDown, c + d * $easedDown, $easedBack) }

function $heightOf(aY, aZ, bY, bZ, cY, cZ, dY, dZ) {
  "inline"
  var front = mix((aY ^ $down) + (aZ ^ $back), (bY ^ $up) + (bZ ^ $back), $easedDown)
  return mix(front, mix((cY ^ $down) + (cZ ^ $forth), (dY ^ $up) + (dZ ^ $forth), $easedDown), $easedBack)
}

function $moveInCell(y, z) {
  $rowY = y; $rowZ = z; $down = y & $FRACTION; $back = z & $FRACTION
  $up = $down - 1; $forth = $back - 1; $easedDown = $ease($down); $easedBack = $ease($back)
  $leftSlope = $slopeOf($leftA, $leftB, $leftC, $leftD); $slope = $slopeOf($rightA, $rightB, $rightC, $rightD)
  $leftHeight = $heightOf($leftAY, $leftAZ, $leftBY, $leftBZ, $leftCY, $leftCZ, $leftDY, $leftDZ)
  $height = $heightOf($rightAY, $rightAZ, $rightBY, $rightBZ, $rightCY, $rightCZ, $rightDY, $rightDZ)
}

function $alongCell(along, leftSlope, leftHeight, slope, height) {
  "inline"
  return mix(leftSlope * along + leftHeight, slope * (along - 1) + height, $ease(along)) * 0.75
}

function perlin(x, y, z, seed) {
  var cell = floor(x), whole = floor(seed), isNewRow = (y ^ $rowY) | (z ^ $rowZ) | (whole ^ $rowSeed), change = isNewRow | (cell ^ $cell)
  if (change) {
    // With a whole z there are only half the corners, and keeping them gains nothing.
    if ($rarely($isEager() && !($isConstant(z) && z == floor(z)) && !floor(change) && z & $FRACTION)) {
      if ($rarely(!$hasCorners)) $keepCorners(cell, y, z, whole)
      $moveInCell(y, z)
    } else $enterCell(cell, y, z, whole, isNewRow)
  }
  return $alongCell(x & $FRACTION, $leftSlope, $leftHeight, $slope, $height)
}

// The octaves would each undo what the last had kept. So while a row goes on, each keeps its cell in these arrays, of which
// $keptOctaves have been filled.
var $OCTAVES = 8, $keptOctaves = 0, $octaveY, $octaveZ, $octaveLacunarity
var $cells = array($OCTAVES), $leftSlopes = array($OCTAVES), $leftHeights = array($OCTAVES), $slopes = array($OCTAVES), $heights = array($OCTAVES)

// Gives how many octaves are worth keeping.
function $beginOctaves(y, z, lacunarity) {
  "inline"
  if (!$isEager()) return 0
  var isSameRow = !((y ^ $octaveY) | (z ^ $octaveZ) | (lacunarity ^ $octaveLacunarity))
  $octaveY = y; $octaveZ = z; $octaveLacunarity = lacunarity
  $keptOctaves *= isSameRow
  return isSameRow * $OCTAVES
}

function $octave(x, y, z, i, worthKeeping) {
  if (!$isEager()) return perlin(x, y, z, i)
  var cell = floor(x), along = x & $FRACTION
  if ($rarely(i < $keptOctaves && $cells[i] == cell)) return $alongCell(along, $leftSlopes[i], $leftHeights[i], $slopes[i], $heights[i])
  $enterCell(cell, y, z, i, 1)
  if ($rarely(i < worthKeeping)) $keepOctave(i)
  return $alongCell(along, $leftSlope, $leftHeight, $slope, $height)
}

function $keepOctave(i) {
  "never inline"
  $cells[i] = $cell; $leftSlopes[i] = $leftSlope; $leftHeights[i] = $leftHeight; $slopes[i] = $slope; $heights[i] = $height
  $keptOctaves = $max($keptOctaves, i + 1)
}

function perlinFbm(x, y, z, lacunarity, gain, octaves) {
  var worthKeeping = $beginOctaves(y, z, lacunarity)
  for (var sum = 0, size = 1, weight = 1, i = 0; i < floor(octaves); i++) {
    sum += $octave(x * size, y * size, z * size, i, worthKeeping) * weight
    size *= lacunarity
    weight *= gain
  }
  return sum
}

function perlinTurbulence(x, y, z, lacunarity, gain, octaves) {
  var worthKeeping = $beginOctaves(y, z, lacunarity)
  for (var sum = 0, size = 1, weight = 1, i = 0; i < floor(octaves); i++) {
    sum += abs($octave(x * size, y * size, z * size, i, worthKeeping) * weight)
    size *= lacunarity
    weight *= gain
  }
  return sum
}

function perlinRidge(x, y, z, lacunarity, gain, offset, octaves) {
  var worthKeeping = $beginOctaves(y, z, lacunarity)
  for (var sum = 0, size = 1, weight = 0.5, last = 1, i = 0; i < floor(octaves); i++) {
    var ridge = offset - abs($octave(x * size, y * size, z * size, i, worthKeeping))
    sum += ridge * ridge * weight * last
    last = ridge * ridge
    size *= lacunarity
    weight *= gain
  }
  return sum
}
