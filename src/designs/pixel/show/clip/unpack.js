// Fills `columns` from what text.rs has packed. Each of `letters` is where a glyph begins in `runs`, and both have two
// numbers of 16 bits in a word. A run has its length less one in 5 bits, then its place in `dots`, and is negative if it is the last.

function half(words, place) { return place & 1 ? words[place / 2] * 256 * 256 : floor(words[place / 2]) }

function unpack() {
  for (var letter = 0, column = 0; letter < letterCount; letter++) {
    for (var place = half(letters, letter), run = 0; run >= 0; place++) {
      run = half(runs, place)
      for (var left = run & 31; left >= 0; left--) columns[column++] = dots[(run & 32767) / 32]
    }
  }
}

unpack()
