//! The built-in font, drawn in `patterns/font.txt`.

const SHEET: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/patterns/font.txt"));
const WIDTH: usize = 5;
pub const HEIGHT: usize = 8;

/// The columns of some text, left to right, each with its top dot in bit 0. Gives back the first
/// character that the font lacks.
pub fn columns(text: &str) -> Result<Vec<u8>, char> {
    let rows: Vec<&[u8]> = SHEET.lines().skip(1).filter(|line| !line.is_empty()).map(str::as_bytes).collect();
    let mut columns = Vec::new();
    for letter in text.chars() {
        let index = (' '..='~').position(|known| known == letter).ok_or(letter)?;
        let dot =
            |x: usize, y: usize| u8::from(rows[index / 16 * HEIGHT + y][index % 16 * (WIDTH + 1) + x] == b'#') << y;
        let glyph: Vec<u8> = (0..WIDTH).map(|x| (0..HEIGHT).map(|y| dot(x, y)).sum()).collect();
        let first = glyph.iter().position(|&column| column != 0).unwrap_or(2);
        let last = glyph.iter().rposition(|&column| column != 0).unwrap_or(WIDTH - 1);
        columns.extend(&glyph[first..=last]);
        columns.push(0);
    }
    columns.pop();
    Ok(columns)
}
