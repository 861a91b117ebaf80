// A knob that turns a slider. $turnSliders gives a value to each layer's slider of the project's name.

// A usual knob has 20 detents in a turn.
var $SLIDER_STEP = 0.05

// Once it has been turned, its value holds for every show of the flash.
function $recallKnob() { if ($KNOB_SLIDES && !$IS_ADJUSTABLE && $knobValuePlusOne) $turnSliders($sliderValue = $knobValuePlusOne - 1) }

var $sliderValue = $FIRST_SLIDER_VALUE

function $keepSliderKnob() {
  "inline"
  var steps = $knobSteps()
  if ($rarely(steps)) {
    $switchOff(0)
    if ($KNOB_SLIDES) {
      $turnSliders($sliderValue = clamp($sliderValue + steps * $SLIDER_STEP, 0, 1))
      $knobValuePlusOne = $sliderValue + 1
    }
  }
}
