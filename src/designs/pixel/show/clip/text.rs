//! Scrolling text, as an effect that holds its dots.

use crate::designs::pixel::compiler::raw;
use crate::picture::font::Font;
use crate::support::diagnostic::{Diagnostic, Source};

/// The effect that plays a text, and so has its controls.
pub const SCROLLER: &str = include_str!("scroller.js");
/// A column's dots are the bits of one positive number.
const MAX_ROWS: usize = 31;
/// Text with no segment fills the height of up to this many rows, and half of any more.
const FILLED_ROWS: usize = 16;
/// A strip shows the middle of letters this high.
const STRIP_ROWS: usize = 7;
/// So many fit the memory beside any map.
const MAX_COLUMNS: usize = 7000;

pub struct Drawn {
    pub effect: Source,
    /// In LEDs.
    pub width: usize,
}

/// The built-in with which the scroller says whether an LED is part of a letter.
pub fn extension(has_transparency: bool) -> &'static str {
    if has_transparency { "function coverIf(dot) { $cover(dot != 0) }" } else { "function coverIf(dot) {}" }
}

/// For LEDs that are so many across and down.
pub fn draw(text: &str, font: &Font, (across, down): (usize, usize), fills_height: bool) -> Result<Drawn, Diagnostic> {
    let down = if down == 1 { STRIP_ROWS } else { down };
    let height = if fills_height { down } else { down.min(FILLED_ROWS).max(down / 2).min(MAX_ROWS) };
    // Where a column has too few bits for that, each dot is a square of several LEDs.
    let dot = height.div_ceil(MAX_ROWS);
    let rows = height / dot;
    let image = if fills_height { font.draw_tallest(text, rows) } else { font.draw(text, rows) };
    let image = image.map_err(|fault| Diagnostic::error(fault).help("change the text, or give another `font`"))?;
    let column = |x: u32| (0..rows as u32).map(|y| u64::from(image.get_pixel(x, y)[0] >= 128) << y).sum();
    let columns: Vec<u64> = (0..image.width()).flat_map(|x| std::iter::repeat_n(column(x), dot)).collect();
    if columns.iter().all(|&dots| dots == 0) {
        return Err(Diagnostic::error("this text lights no LED").help("give it some letters"));
    } else if columns.len() > MAX_COLUMNS {
        let error = Diagnostic::error(format!("this text is {} columns wide, and {MAX_COLUMNS} fit", columns.len()));
        return Err(error.help("share it out among several shows"));
    }
    let (height, top) = (dot * rows, (down - dot * rows) / 2);
    let bit = |y: usize| if (top..top + height).contains(&y) { 1 << ((y - top) / dot) } else { 0 };
    let bits: Vec<u64> = (0..down).map(bit).collect();
    let list = |numbers: &[u64]| numbers.iter().map(|&bits| raw(bits).to_string()).collect::<Vec<String>>().join(",");
    let constants =
        format!("var across = {across}, height = {height}, rows = [{}], columns = [{}]", list(&bits), list(&columns));
    let effect = Source { name: format!("{text:?}"), text: format!("{constants}\n{SCROLLER}") };
    Ok(Drawn { effect, width: columns.len() })
}
