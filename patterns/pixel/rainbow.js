// A rainbow that slides along the LEDs.

var seconds = 6, shift

export function sliderSpeed(v = 0.82759) { seconds = mix(30, 1, v) }

// This runs once for each frame.
export function beforeRender(delta) {
  shift = time(seconds / 65.536)
}

// This runs once for each LED of each frame.
export function render(index) {
  hsv(index / pixelCount - shift, 1, 1)
}
