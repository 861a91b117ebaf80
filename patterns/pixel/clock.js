// The time of day: digits on a matrix, and hands on a ring. It pulses until the clock is set.

// Each digit has five rows of three cells, from the lowest bit.
var DIGITS = [0x7B6F, 0x4924, 0x73E7, 0x79E7, 0x49ED, 0x79CF, 0x7BCF, 0x4927, 0x7BEF, 0x79EF], COLON = 4096
var red = 1, green = 0.35, blue = 0.04, isTwelveHour = 0, light, hour, minute, second, into = 0, columns = 0, rows = 0, firstX, firstY
export function rgbPickerColor(r = 1, g = 0.35, b = 0.04) { red = r; green = g; blue = b }
export function toggleTwelveHour(v = 0) { isTwelveHour = v }

// A matrix that is nearly square has the minutes under the hours. One with room for only two digits has them by turns.
mapPixels((index, x, y) => { if (!index) { firstX = x; firstY = y }; columns += y == firstY; rows += x == firstX })
var hasDigits = has2DMap() && columns * rows == pixelCount && columns >= 7 && rows >= 5, lines = rows >= 11 && columns < 1.6 * rows ? 2 : 1
var across = lines == 2 || columns < 16 ? 2 : 4, stroke = max(floor(min(columns / across / 4.5, rows / lines / 7)), 1)
var gap = across == 2 ? 0 : columns > 16 ? 2 * stroke : 1, room = floor((rows + stroke) / lines) - stroke
var width = min(floor((columns - gap + stroke) / across) - stroke, room), height = min(room, 2 * width + stroke), span = across * (width + stroke) - stroke + gap
height -= (height - stroke) % 2
// For each column, the bit of its cell in a row of digits. For each row, the bits of the cells that are lit.
var cellBits = array(hasDigits * columns), litBits = array(hasDigits * rows), top = floor((rows - lines * (height + stroke) + stroke) / 2)
cellBits.mutate((_, column) => {
  var x = column - floor((columns - span) / 2), middle = 2 * (width + stroke), isAfter = gap && x >= middle + gap
  if (gap && x >= middle && !isAfter) return x < middle + stroke && gap > stroke ? COLON : 0
  var digit = floor((x -= isAfter * gap) / (width + stroke)), within = x % (width + stroke)
  return x >= 0 && digit < across && within < width ? 1 << 3 * digit + (within >= stroke) + (within >= width - stroke) : 0
})

function cellsOf(digit, row) { return DIGITS[digit] >> 3 * row & 7 }
function pair(number, row, hasZero) { return (hasZero || number > 9) * cellsOf(number / 10, row) + 8 * cellsOf(number % 10, row) }
export function beforeRender(delta) {
  into = clockSecond() == second ? (into + delta / 1000) % 2 : 0
  hour = clockHour(); minute = clockMinute(); second = clockSecond(); light = clockYear() ? 1 : 0.15 + 0.85 * wave(into / 2)
  litBits.mutate((_, y) => {
    var line = floor((y -= top) / (height + stroke)), within = y % (height + stroke), bar = (height - stroke) / 2
    var row = (within >= stroke) + (within >= bar) + (within >= bar + stroke) + (within >= height - stroke), part = lines == 2 ? line : second % 3
    var hours = pair(isTwelveHour ? (hour + 11) % 12 + 1 : hour, row, !isTwelveHour), minutes = pair(minute, row, 1)
    var isDot = row % 2 && abs(abs(within + 0.5 - height / 2) - ceil(height / 6)) <= stroke / 2 && into < 0.5
    return y < 0 || line >= lines || within >= height ? 0 : across == 4 ? hours + 64 * minutes + COLON * isDot : part ? (part == 1) * minutes : hours
  })
}

// The hour's hand is red and the widest, the minute's has the colour, and the second's is blue.
function hand(angle, turn, reach) { var near = max(1 - abs(mod(angle - turn + 0.5, 1) - 0.5) * min(pixelCount, 60) / reach, 0); return near * near * light }
function dial(angle) {
  var h = hand(angle, (hour + minute / 60) / 12, 2), m = hand(angle, (minute + second / 60) / 60, 1.2)
  rgb(h + m * red, m * green, m * blue + 0.4 * hand(angle, (second + min(into, 1)) / 60, 1))
}
export function render(index) { dial(index / pixelCount) }
export function render2D(index, x, y) {
  if (!hasDigits) return dial(has3DMap() ? index / pixelCount : atan2(x - 0.5, 0.5 - y) / PI2)
  var lit = (cellBits[x * columns] & litBits[y * rows]) && light
  rgb(red * lit, green * lit, blue * lit)
}
