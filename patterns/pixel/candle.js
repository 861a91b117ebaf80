// A flame that leans and gutters in a draught.

var light = 0.7, aim = 0.7, lean = 0.5, wait = 0

export function beforeRender(delta) {
  wait -= delta
  if (wait < 0) {
    wait = 60 + random(140)
    aim = 1 - random(0.8) * random(1)
  }
  var step = min(delta / 110, 1)
  light = mix(light, aim, step)
  lean = mix(lean, aim - 0.25, step / 4)
}

export function render(index) {
  var near = light * (1 - abs(index / pixelCount - lean))
  hsv(0.02 + near * 0.05, 0.98, near * near)
}
