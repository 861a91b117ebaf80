//! Scrolling text, as an effect that holds its dots.

use crate::designs::pixel::compiler::raw;
use crate::picture::font::Font;
use crate::support::diagnostic::{Diagnostic, Source};

const SCROLLER: &str = include_str!("scroller.js");
/// A column's dots are the bits of one positive number.
const MAX_ROWS: usize = 31;
/// Text fills the height of up to this many rows, and half of any more.
const FILLED_ROWS: usize = 16;
/// A strip shows the middle of letters this high.
const STRIP_ROWS: usize = 7;
/// So many fit the memory beside any map.
const MAX_COLUMNS: usize = 7000;

/// For LEDs that are so many across and down.
pub fn effect(text: &str, font: &Font, (across, down): (usize, usize)) -> Result<Source, Diagnostic> {
    let down = if down == 1 { STRIP_ROWS } else { down };
    let rows = down.min(FILLED_ROWS).max(down / 2).min(MAX_ROWS);
    let image = font
        .draw(text, rows)
        .map_err(|fault| Diagnostic::error(fault).help("change the text, or give another `font`"))?;
    let column = |x: u32| (0..rows as u32).map(|y| u64::from(image.get_pixel(x, y)[0] >= 128) << y).sum();
    let columns: Vec<u64> = (0..image.width()).map(column).collect();
    if columns.iter().all(|&dots| dots == 0) {
        return Err(Diagnostic::error("this text lights no LED").help("give it some letters"));
    } else if columns.len() > MAX_COLUMNS {
        let error = Diagnostic::error(format!("this text is {} columns wide, and {MAX_COLUMNS} fit", columns.len()));
        return Err(error.help("share it out among several shows"));
    }
    let top = (down - rows) / 2;
    let bits: Vec<u64> = (0..down).map(|y| if (top..top + rows).contains(&y) { 1 << (y - top) } else { 0 }).collect();
    let list = |numbers: &[u64]| numbers.iter().map(|&bits| raw(bits).to_string()).collect::<Vec<String>>().join(",");
    let constants =
        format!("var across = {across}, height = {rows}, rows = [{}], columns = [{}]", list(&bits), list(&columns));
    Ok(Source { name: format!("{text:?}"), text: format!("{constants}\n{SCROLLER}") })
}
