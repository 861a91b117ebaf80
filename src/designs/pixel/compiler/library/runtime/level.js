// The level, and on and off.
//
// The light is the level's square. The logic takes it as a number of halvings, which the brightness button also steps through by
// itself so that it works while no code runs, and a fade for the rest.

var $GLIDE_MS = 300, $LOWEST_LEVEL = 0.01, $MAX_HALVINGS = 3
// The levels whose squares are a half and an eighth.
var $HALF_LIGHT = 0.70711, $EIGHTH_LIGHT = 0.35356

function $level() { "inline"; return 1 - ($present & $DIMMING) }
function $setLevel(level) { "never inline"; $set($DIMMING, 1 - clamp(level, $LOWEST_LEVEL, 1)) }

function $switch(isOff) {
  "inline"
  if ($IS_LEAN) $switchOff(isOff)
  else $set($OFF, isOff)
}

// What the brightness button does.
function $dim() {
  "never inline"
  var level = $levelBeforePress = $level()
  $setLevel(level > $HALF_LIGHT ? $HALF_LIGHT : level > 0.5 ? 0.5 : level > $EIGHTH_LIGHT ? $EIGHTH_LIGHT : 1)
}

// Takes in what the buttons have done in the logic.
function $followButtons() {
  var presses = ($halvings() - $lastHalvings) & $MAX_HALVINGS, isOff = $isOff()
  if (!presses && isOff == $lastOff) return
  $lastHalvings = ($lastHalvings + presses) & $MAX_HALVINGS
  $glideMs = 0
  $set($OFF, $lastOff = isOff)
  // A long press has taken its step back.
  if (isOff && presses == $MAX_HALVINGS) $setLevel($levelBeforePress)
  else for (; presses; presses--) $dim()
}

// Moves $dimming toward the present state's. At 1 the lights are off. Before the first frame there is nothing to glide from.
function $glide() {
  var goal = $present & $OFF ? 1 : $present & $DIMMING, ms = $frameCycles / $CYCLES_PER_MS
  if (!ms || ms >= $glideMs) {
    $dimming = goal
    $glideMs = 0
  } else {
    $dimming += (goal - $dimming) * (ms / $glideMs)
    $glideMs -= ms
  }
}

// Gives the logic the light for the next frame, but for $cut, which is what the fade must take off.
function $keepLevel(maxHalvings) {
  $glide()
  // While the lights are off, the logic holds the level that a press brings back.
  var isOff = $dimming == 1, level = isOff ? $level() : 1 - $dimming, light = level * level
  // However far the current limit has dimmed them already, a low level leaves some light.
  light = $min($max(light, $LEAST_SCALE / $min($lastGain(), $BRIGHTNESS)), 1)
  for (var halvings = 0; halvings < maxHalvings && light <= 0.5; halvings++) light += light
  $cut = 1 - light
  if (halvings != $lastHalvings) $setHalvings($lastHalvings = halvings)
  if (isOff != $lastOff) $switchOff($lastOff = isOff)
}
