// Paints one effect. $beforeRender and $render are the effect's own, and may be variables.

function $renderAt(index, x, y, z) { "inline"; $render(index, x, y, z) }

// The painter goes from each LED to the next by itself. Only a layer that takes them in another order has to aim it.
function $renderLed(index) {
  "inline"
  $atPlace($renderAt, $HAS_HOLES ? $CELLS[index] : index)
  if ($IS_RECTANGLE) $aimInRectangle(index)
  else if ($IS_REVERSED || $IS_MIRRORED || $STRIDE > 1) $aimInRun(index)
}

// Gives the cycles that the frame lasted.
function $paintEffect(delta) {
  "inline"
  $senseSound()
  $senseMotion()
  if ($beforeRender) $beforeRender(delta)
  rgb(0, 0, 0)
  return $eachLed($renderLed, $COLUMNS, $COUNT)
}

function $paintLayer(delta) {
  "paints a layer"
  $paintMode($BLEND_MODE | $OPACITY)
  $setLed($START)
  $setLastLed($LAST_LED)
  $legNumber = $legEnd = $paintSpan = 0
  $paintEffect(delta)
}

// Each of an effect's LEDs is painted on all of its group and on their mirror images, the group's first LED last.
function $aimInRun(index) {
  "inline"
  var first = ($IS_REVERSED ? $COUNT - 1 - index : index) * $STRIDE
  if ($GROUP > 1) {
    for (var place = $min(first + $GROUP, $HALF) - 1; place > first; place--) {
      $paintCopy($START + place)
      $paintImage(place)
    }
  }
  $paintImage(first)
  $setLed($START + first)
}

// The middle LED of an odd number is its own image.
function $paintImage(place) {
  "inline"
  if ($IS_MIRRORED && (!($LENGTH_IN_LEDS & 1) || place != $HALF - 1)) $paintCopy($START + $LENGTH_IN_LEDS - 1 - place)
}

function $paintCopy(led) { "inline"; $setLed(led | $KEEPS_COLOR); $paintNow() }

// A rectangle is walked in legs, along each of which the LED's index changes by two steps in turn. $LEGS has four
// numbers for each: the effect's index at its end, its first LED, its first step, and the sum of the two.
var $legNumber = 0, $legEnd = 0, $led = 0, $legStep = 0, $bothSteps = 0

function $aimInRectangle(index) {
  "inline"
  if ($rarely(index == $legEnd)) {
    $legEnd = $LEGS[$legNumber++]
    $led = $LEGS[$legNumber++]
    $legStep = $LEGS[$legNumber++]
    $bothSteps = $LEGS[$legNumber++]
  }
  $setLed($led)
  $led += $legStep
  $legStep = $bothSteps - $legStep
}
