// The built-ins that paint from a palette, and `kelvin`.

var $palette = $CHOSEN_PALETTE
function setPalette(stops) { $palette = $CHOSEN_PALETTE || stops }

// The next LED is often between the same two stops, so the search begins where the last one ended.
var $stop = 0

function paint(value, brightness = 1) {
  var stops = $palette, at = value & $FRACTION, last = stops.length - 4
  if (last < 0) return rgb(0, 0, 0)
  if ($stop > last || stops[$stop] > at) $stop = 0
  while ($stop < last && stops[$stop + 4] <= at) $stop += 4
  var i = $stop, j = $min(i + 4, last), from = stops[i]
  var weight = $min($max(at - from, 0) / (stops[j] - from), 1)
  var red = mix(stops[i + 1], stops[j + 1], weight), green = mix(stops[i + 2], stops[j + 2], weight), blue = mix(stops[i + 3], stops[j + 3], weight)
  if (brightness >= 1) return rgb(red, green, blue)
  var light = $max(brightness, 0)
  rgb($min(red, 1) * light, $min(green, 1) * light, $min(blue, 1) * light)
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
