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
function $following(cell, period) { return cell + 1 == period ? 0 : cell + 1 }
function $ease(t) { return t * t * t * (10 + t * (t * 6 - 15)) }

// How far a point is along a random slope at one corner of its cell.
function $slope(corner, x, y, z) {
  var bits = corner * 20251.6180267
  return ((bits & 1.99999) - 1) * x + (((bits * 0.0078125) & 1.99999) - 1) * y + (((bits * 1217.4142) & 1.99999) - 1) * z
}

function $face(x0, x1, y0, y1, x, y, z, u, v) {
  return mix(mix($slope(x0 ^ y0, x, y, z), $slope(x1 ^ y0, x - 1, y, z), u),
    mix($slope(x0 ^ y1, x, y - 1, z), $slope(x1 ^ y1, x - 1, y - 1, z), u), v)
}

function perlin(x, y, z, seed) {
  var i = mod(floor(x), $wrapX), j = mod(floor(y), $wrapY), k = mod(floor(z), $wrapZ)
  var salt = floor(seed) * 7919.3183 + 1234.5678
  var x0 = i * 12553.7548828, x1 = $following(i, $wrapX) * 12553.7548828
  var y0 = j * 23627.5698395, y1 = $following(j, $wrapY) * 23627.5698395
  var z0 = k * 17389.4142303 + salt, z1 = $following(k, $wrapZ) * 17389.4142303 + salt
  var a = x & $FRACTION, b = y & $FRACTION, c = z & $FRACTION
  var u = $ease(a), v = $ease(b)
  var near = $face(x0, x1, y0 + z0, y1 + z0, a, b, c, u, v)
  if (c == 0) return near * 1.25
  return mix(near, $face(x0, x1, y0 + z1, y1 + z1, a, b, c - 1, u, v), $ease(c)) * 1.25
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
