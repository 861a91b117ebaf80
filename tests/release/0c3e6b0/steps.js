// Bands of colour, which move on by an LED in each frame.
var frames = 0, green = 0.25
export function sliderGreen(v = 0.25) { green = v }
export function beforeRender() { frames++ }
export function render(index) { rgb((index + frames) % 4 / 4, green, index / 16 % 1) }
