// The built-ins for colours and the map.

export var pixelCount = $PIXEL_COUNT

function hsv(h, s, v) { $hueAndSaturation(h, s); $valueOrBlue(0, v) }
function hsv24(h, s, v) { hsv(h, s, v) }
function rgb(r, g, b) { $redAndGreen(r, g); $valueOrBlue(0, b) }

// The transform: each of x, y and z is so much of the map's x, y and z, and then moved.
var $xx = 1, $xy = 0, $xz = 0, $xw = 0, $yx = 0, $yy = 1, $yz = 0, $yw = 0, $zx = 0, $zy = 0, $zz = 1, $zw = 0

function resetTransform() {
  $xx = $yy = $zz = 1
  $xy = $xz = $xw = $yx = $yz = $yw = $zx = $zy = $zw = 0
}

// Follows the transform with another, which is given a column at a time.
function transform(xx, yx, zx, wx, xy, yy, zy, wy, xz, yz, zz, wz, xw, yw, zw, ww) {
  "inline with a constant"
  var x = $xx, y = $yx, z = $zx
  $xx = xx * x + xy * y + xz * z, $yx = yx * x + yy * y + yz * z, $zx = zx * x + zy * y + zz * z
  x = $xy, y = $yy, z = $zy
  $xy = xx * x + xy * y + xz * z, $yy = yx * x + yy * y + yz * z, $zy = zx * x + zy * y + zz * z
  x = $xz, y = $yz, z = $zz
  $xz = xx * x + xy * y + xz * z, $yz = yx * x + yy * y + yz * z, $zz = zx * x + zy * y + zz * z
  x = $xw, y = $yw, z = $zw
  $xw = xx * x + xy * y + xz * z + xw, $yw = yx * x + yy * y + yz * z + yw, $zw = zx * x + zy * y + zz * z + zw
}

function translate(x, y) { translate3D(x, y, 0) }
function translate3D(x, y, z) { $xw += x, $yw += y, $zw += z }
function scale(x = 1, y = 1) { scale3D(x, y, 1) }
function scale3D(x = 1, y = 1, z = 1) { transform(x, 0, 0, 0, 0, y, 0, 0, 0, 0, z) }
function rotate(angle) { rotateZ(angle) }
function rotateX(angle) { var c = cos(angle), s = sin(angle); transform(1, 0, 0, 0, 0, c, s, 0, 0, -s, c) }
function rotateY(angle) { var c = cos(angle), s = sin(angle); transform(c, 0, -s, 0, 0, 1, 0, 0, s, 0, c) }
function rotateZ(angle) { var c = cos(angle), s = sin(angle); transform(c, s, 0, 0, -s, c, 0, 0, 0, 0, 1) }

// A rectangle has a map of its own, which is made from the coordinates of its columns and its rows.
var $MAP_XY = $IS_RECTANGLE ? array($COUNT) : $PROJECT_XY

function $fillRectangle() {
  "fills tables"
  var index = 0
  for (var row = 0; row < $RECTANGLE_Y.length; row++) {
    for (var column = 0; column < $RECTANGLE_X.length; column++) $MAP_XY[index++] = $RECTANGLE_X[column] | $RECTANGLE_Y[row]
  }
}

if ($IS_RECTANGLE) $fillRectangle()

function pixelMapDimensions() { return $DIMENSIONS }
function has2DMap() { return $DIMENSIONS == 2 }
function has3DMap() { return $DIMENSIONS == 3 }
function mapPixels(f) { for (var index = 0; index < $COUNT; index++) $atPlace(f, index) }

// Calls f with an LED's index and place.
function $atPlace(f, index) {
  "inline"
  var packed = $DIMENSIONS ? $MAP_XY[index] : 0
  var x = $DIMENSIONS ? packed & $FRACTION : index / $COUNT
  var y = $DIMENSIONS ? (packed * $ULP) & $FRACTION : 0.5
  var z = $DIMENSIONS == 3 ? $PROJECT_Z[index] : 0.5
  // A map that reorders a strip is one row, so an LED's x tells its place in that.
  if ($IS_REORDERED) index = $FIRST_PLACE + floor(x * $PLACE_SPAN + 0.5)
  if ($SLOW_X) return $transformed(f, index, $slowAxis(x), $fastAxis(y), z)
  if ($SLOW_Y) return $transformed(f, index, $fastAxis(x), $slowAxis(packed * $ULP) & $FRACTION, z)
  $transformed(f, index, x, y, z)
}

// The terms of a transform that nothing sets are constants, and fold away. The others are grouped so that a row or a
// frame can share their sums.
function $transformed(f, index, x, y, z) {
  "inline"
  f(index, $xx * x + ($xy * y + ($xz * z + $xw)), $yx * x + ($yy * y + ($yz * z + $yw)), $zx * x + ($zy * y + ($zz * z + $zw)))
}

// Says how much of the LED's colour covers what is below, from 0 to 1.
function $cover(alpha) { $paintMode($BLEND_MODE | (($OPACITY * alpha) & $OPACITY_MASK)) }
