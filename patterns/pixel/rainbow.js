// A rainbow that slides along the LEDs.

var seconds = 6, shift

export function sliderSpeed(v = 0.82759) { seconds = mix(30, 1, v) }

// This runs once for each frame. `phase` goes from 0 to 1, again and again.
export function beforeRender(delta) {
  shift = phase(seconds / 65.536)
}

// This runs once for each LED of each frame. `paintHsv` is `hsv`, unless the show has a palette.
export function render(index) {
  paintHsv(index / pixelCount - shift, 1, 1)
}
