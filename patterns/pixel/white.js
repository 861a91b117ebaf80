// A steady white, from the blue of daylight to the warmth of a candle.

var degrees = 3000

// The eye sees even steps in a million over the temperature, which here goes from 6500 K to 2000 K.
export function sliderWarmth(v = 0.51852) { degrees = 6500 / mix(1, 3.25, v) }

export function render(index) { kelvin(degrees) }
