// Conway's game of life, with the young green and the old violet.

var side = clamp(round(sqrt(pixelCount)), 12, 32), count = side * side
var ages = array(count), neighbours = array(count), glow = array(count), speed = 1, wait = 0, easing

export function sliderSpeed(v = 0.5) { speed = pow(4, 2 * v - 1) }

function sow(cells) { for (var i = 0; i < cells; i++) ages[random(count)] = 1 }
sow(count / 2)

// The cells are one long row, wound round, so that every edge joins another.
function step() {
  var changes = 0
  neighbours.mutate(() => 0)
  for (var i = 0; i < count; i++) {
    if (!ages[i]) continue
    for (var row = i - side; row <= i + side; row += side) {
      for (var cell = row - 1; cell <= row + 1; cell++) neighbours[mod(cell, count)]++
    }
  }
  for (i = 0; i < count; i++) {
    // The count takes in the cell itself.
    var lives = neighbours[i] == 3 || (ages[i] && neighbours[i] == 4)
    changes += !lives != !ages[i]
    ages[i] = lives ? min(ages[i] + 1, 12) : 0
  }
  if (changes < count / 10) sow(count / 16)
}

export function beforeRender(delta) {
  wait += delta * speed
  if (wait > 260) {
    wait = 0
    step()
  }
  easing = min(delta / 90 * speed, 1)
  for (var i = 0; i < count; i++) glow[i] = mix(glow[i], ages[i] > 0, easing)
}

function show(cell) { paintHsv(ages[cell] ? 0.25 + ages[cell] * 0.045 : 0.02, 1, glow[cell] * glow[cell]) }

export function render(index) { show(index % count) }
export function render2D(index, x, y) { show(floor(y * side) * side + x * side) }
