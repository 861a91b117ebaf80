// The knob. $turnSliders gives a value to each layer's slider of the project's name.

// A usual knob has 20 detents in a turn. Brightness goes by their square, down to a 64th.
var $SLIDER_STEP = 0.05, $BRIGHTNESS_STEPS = 16, $MOST_DIMMING = 14

// What the show's frames are scaled by.
function $knobLight() {
  "inline"
  var level = 1 - $knobDimming / $BRIGHTNESS_STEPS
  return $KNOB_DIMS ? level * level : 1
}

// Once it has been turned, its value holds for every show of the flash.
function $recallKnob() { if ($KNOB_SLIDES && !$IS_ADJUSTABLE && $knobValuePlusOne) $turnSliders($sliderValue = $knobValuePlusOne - 1) }

var $sliderValue = $FIRST_SLIDER_VALUE

function $keepKnob() {
  "inline"
  var position = $knobPosition(), steps = ((position - $knobSeen + 128) & 255) - 128
  if ($rarely(steps)) {
    $knobSeen = position
    $switchOff(0)
    if ($KNOB_DIMS) $knobDimming = clamp($knobDimming - steps, 0, $MOST_DIMMING)
    if ($KNOB_CHOOSES) $chooseByHand(mod($position + steps, $showCount))
    if ($KNOB_SLIDES) {
      $turnSliders($sliderValue = clamp($sliderValue + steps * $SLIDER_STEP, 0, 1))
      $knobValuePlusOne = $sliderValue + 1
    }
  }
}
