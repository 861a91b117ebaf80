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

function $crossing(i) {
  "inline"
  var side = (i * 23.754883) & 63, a = side ^ $frontTop, b = side ^ $frontBottom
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
}

function perlin(x, y, z, seed) {
  var cell = floor(x), whole = floor(seed), along = x & $FRACTION
  var isNewRow = (y ^ $rowY) | (z ^ $rowZ) | (whole ^ $rowSeed)
  if (isNewRow | (cell ^ $cell)) $enterCell(cell, y, z, whole, isNewRow)
  return mix($leftSlope * along + $leftHeight, $slope * (along - 1) + $height, $ease(along)) * 0.75
}

function perlinFbm(x, y, z, lacunarity, gain, octaves) {
  for (var sum = 0, size = 1, weight = 1, i = 0; i < floor(octaves); i++) {
    sum += perlin(x * size, y * size, z * size, i) * weight
    size *= lacunarity
    weight *= gain
  }
  return sum
}

function perlinTurbulence(x, y, z, lacunarity, gain, octaves) {
  for (var sum = 0, size = 1, weight = 1, i = 0; i < floor(octaves); i++) {
    sum += abs(perlin(x * size, y * size, z * size, i) * weight)
    size *= lacunarity
    weight *= gain
  }
  return sum
}

function perlinRidge(x, y, z, lacunarity, gain, offset, octaves) {
  for (var sum = 0, size = 1, weight = 0.5, last = 1, i = 0; i < floor(octaves); i++) {
    var ridge = offset - abs(perlin(x * size, y * size, z * size, i))
    sum += ridge * ridge * weight * last
    last = ridge * ridge
    size *= lacunarity
    weight *= gain
  }
  return sum
}
