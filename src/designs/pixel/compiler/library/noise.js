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
}

function $period(v) { return v < 1 ? 256 : $min(floor(v), 256) }
function $following(cell, period) { return period == 256 ? (cell + 1) & 255 : cell + 1 == period ? 0 : cell + 1 }
function $ease(t) { return t * t * (3 - t - t) }

// Each corner of a cell has a number from 0 to 63. That gives its slope along x, and whether it rises or falls along y
// and z: an exclusive or with all ones negates. prelude.rs fills the three tables.
function $slope(corner, x, y, z) { return $SLOPES[corner] * x + ($FALLS_Y[corner] ^ y) + ($FALLS_Z[corner] ^ z) }

function perlin(x, y, z, seed) {
  var i = mod(floor(x), $wrapX), j = mod(floor(y), $wrapY), k = mod(floor(z), $wrapZ)
  var x0 = (i * 23.754883) & 63, x1 = ($following(i, $wrapX) * 23.754883) & 63
  var y0 = (j * 39.56984) & 63, y1 = ($following(j, $wrapY) * 39.56984) & 63
  var salt = floor(seed) * 27.31831, z0 = (k * 45.41423 + salt) & 63
  var a = x & $FRACTION, b = y & $FRACTION, c = z & $FRACTION, u = $ease(a), v = $ease(b)
  var near = mix(mix($slope(y0 ^ z0 ^ x0, a, b, c), $slope(y0 ^ z0 ^ x1, a - 1, b, c), u),
    mix($slope(y1 ^ z0 ^ x0, a, b - 1, c), $slope(y1 ^ z0 ^ x1, a - 1, b - 1, c), u), v)
  if (c == 0) return near * 0.75
  var z1 = ($following(k, $wrapZ) * 45.41423 + salt) & 63
  var far = mix(mix($slope(y0 ^ z1 ^ x0, a, b, c - 1), $slope(y0 ^ z1 ^ x1, a - 1, b, c - 1), u),
    mix($slope(y1 ^ z1 ^ x0, a, b - 1, c - 1), $slope(y1 ^ z1 ^ x1, a - 1, b - 1, c - 1), u), v)
  return mix(near, far, $ease(c)) * 0.75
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
