// The built-ins for arrays. An array is a number: its length above the point, and its address below.

// $heap and $stack are registers, each an array of one word. Arrays grow up from $heap, and saved registers down from $stack.
function array(count) {
  "allocates"
  if (count > (($stack - $heap) * 256) * 256) $outOfMemory()
  var length = ceil($max(count, 0)), made = ($heap & $FRACTION) | length
  $heap += length * $ULP
  for (var i = 0; i < length; i++) made[i] = 0
  return made
}

function arrayLength(a) { return a.length }
function arrayReplace(a, v) { "stores arguments"; a[0] = v }
function arrayReplaceAt(a, at, v) { "stores arguments"; a[at] = v }

function arrayForEach(a, f) { for (var i = 0; i < a.length; i++) f(a[i], i, a) }
function arrayMutate(a, f) { for (var i = 0; i < a.length; i++) a[i] = f(a[i], i, a) }

function arrayMapTo(a, to, f) {
  for (var i = 0; i < a.length; i++) {
    var v = f(a[i], i, a)
    if (i < to.length) to[i] = v
  }
}

function arrayReduce(a, f, sum) {
  for (var i = 0; i < a.length; i++) sum = f(sum, a[i], i, a)
  return sum
}

function arraySum(a) { return arrayReduce(a, (sum, v) => sum + v, 0) }
function arraySort(a) { return arraySortBy(a, (x, y) => -(x < y)) }

// Shell's sort. A short array gets one pass, which keeps equal elements in their order.
function arraySortBy(a, compare) {
  for (var gap = a.length < 32 ? 1 : floor(a.length * 0.375); gap > 0; gap = gap == 2 ? 1 : floor(gap * 0.4375)) {
    for (var i = gap; i < a.length; i++) {
      for (var v = a[i], j = i; j >= gap && compare(v, a[j - gap]) < 0; j -= gap) a[j] = a[j - gap]
      a[j] = v
    }
  }
  return a
}
