// The built-ins that paint from a palette, and `kelvin`.

var $palette = $CHOSEN_PALETTE
function setPalette(stops) { $palette = $CHOSEN_PALETTE || stops; $paintSpan = 0 }

// The next LED is often between the same two stops, so those are kept: where the first is, how far the second is from that and its
// reciprocal, the first's colour, and how the second's differs. The compiler clears $paintSpan after a store that may be to a palette.
var $stop = 0, $paintFrom, $perSpan, $fromRed, $fromGreen, $fromBlue, $moreRed, $moreGreen, $moreBlue

function paint(value, brightness = 1) {
  var at = value & $FRACTION, along = at - $paintFrom
  if ($rarely(!$isEager() || (along | $paintSpan - $ULP - along) < 0)) along = $findStops(at)
  var weight = along * $perSpan
  var red = $fromRed + $moreRed * weight, green = $fromGreen + $moreGreen * weight, blue = $fromBlue + $moreBlue * weight
  if ($isConstant(brightness) && brightness >= 1) return rgb(red, green, blue)
  var light = clamp(brightness, 0, 1)
  rgb($min(red, 1) * light, $min(green, 1) * light, $min(blue, 1) * light)
}

// Gives how far `at` is beyond the first of the two. Outside all the stops, the colour stays that of the nearest.
function $findStops(at) {
  var stops = $palette, last = stops.length - 4
  if ($rarely(last < 0)) return $paintSpan = $fromRed = $fromGreen = $fromBlue = 0
  var i = $min($stop, last)
  i *= stops[i] <= at
  while (i < last && stops[i + 4] <= at) i += 4
  var j = $min(i + 4, last)
  $stop = i
  $paintFrom = stops[i]
  $paintSpan = stops[j] - $paintFrom
  if ($rarely(at < $paintFrom | j == i)) {
    j = i
    $paintSpan = at < $paintFrom ? $paintFrom : 1 - $paintFrom
    $paintFrom *= at >= $paintFrom
  }
  $perSpan = 1 / $max($paintSpan, 3 * $ULP)
  $fromRed = stops[i + 1], $fromGreen = stops[i + 2], $fromBlue = stops[i + 3]
  $moreRed = stops[j + 1] - $fromRed, $moreGreen = stops[j + 2] - $fromGreen, $moreBlue = stops[j + 3] - $fromBlue
  return at - $paintFrom
}

function hasPalette() { return $CHOSEN_PALETTE != 0 }
function paletteSize() { return $BULB_COUNT }

// The show's palette is also in three tables, each with red, green and blue for every colour. $LOOP ends with its first.
function paintHsv(hue, saturation, value) {
  "inline"
  if ($CHOSEN_PALETTE) $paintLoop(hue, saturation, value)
  else hsv(hue, saturation, value)
}

function $paintLoop(hue, saturation, value) {
  var place = (hue & $FRACTION) * $LOOP_COUNT, i = floor(place) * 3, weight = place & $FRACTION
  $paintShade(mix($LOOP[i], $LOOP[i + 3], weight), mix($LOOP[i + 1], $LOOP[i + 4], weight), mix($LOOP[i + 2], $LOOP[i + 5], weight), saturation, value)
}

function paintColor(number, saturation = 1, value = 1) {
  var i = floor(mod(number, $BULB_COUNT)) * 3
  $paintShade($BULBS[i], $BULBS[i + 1], $BULBS[i + 2], saturation, value)
}

function paintRgb(first, second, third) {
  "inline"
  if ($CHOSEN_PALETTE) $paintPrimaries($max(first, 0), $max(second, 0), $max(third, 0))
  else rgb(first, second, third)
}

function $paintPrimaries(a, b, c) {
  var p = $PRIMARIES
  rgb(a * p[0] + b * p[3] + c * p[6], a * p[1] + b * p[4] + c * p[7], a * p[2] + b * p[5] + c * p[8])
}

// Makes a colour paler and darker, as `hsv` does.
function $paintShade(red, green, blue, saturation, value) {
  "inline"
  var light = clamp(value, 0, 1), kept = clamp(saturation, 0, 1) * light, white = $max($max(red, green), blue) * (light - kept)
  rgb(red * kept + white, green * kept + white, blue * kept + white)
}

function kelvin(degrees, brightness = 1) {
  var warmth = $NEUTRAL_KELVIN / clamp(degrees, $LEAST_KELVIN, $MOST_KELVIN) - 1
  var green = $polynomial($GREEN_CURVE, warmth), blue = $polynomial($BLUE_CURVE, warmth)
  var red = clamp(brightness, 0, 1) / $max(blue, 1)
  rgb(red, green * red, blue * red)
}

// Its terms are 256 times as large, which keeps the digits of the small ones.
function $polynomial(terms, x) {
  "inline"
  return ((((terms[0] * x + terms[1]) * x + terms[2]) * x + terms[3]) * x + terms[4]) * (1 / 256)
}
