//! Scrolling text, as an effect that holds its dots.

use crate::blocks::fields::Field;
use crate::designs::pixel::compiler::raw;
use crate::picture::font::Font;
use crate::support::diagnostic::{Diagnostic, Source};
use std::collections::HashMap;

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

/// How the effect holds its columns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    Plain,
    /// As `unpack.js` reads them, so that a long text fits an upload.
    Compact,
}

/// Of a run of equal columns, in 16 bits.
const RUN_EXTRA_LENGTH: Field = Field::bits(4, 0);
const RUN_COLUMN: Field = Field::bits(14, 5);
const RUN_ENDS_GLYPH: Field = Field::bits(15, 15);

fn list(numbers: impl IntoIterator<Item = u64>) -> String {
    numbers.into_iter().map(|bits| raw(bits).to_string()).collect::<Vec<String>>().join(",")
}

/// Code that makes the array `columns`, with each distinct column and each distinct glyph only once.
fn compact(columns: &[u64]) -> Option<String> {
    let (mut dots, mut runs, mut letters): (Vec<u64>, Vec<u32>, Vec<u32>) = Default::default();
    let mut starts: HashMap<&[u64], u32> = HashMap::new();
    // A glyph goes with the gap after it.
    for glyph in columns.chunk_by(|&left, &right| left != 0 || right == 0) {
        letters.push(*starts.entry(glyph).or_insert_with(|| {
            let start = runs.len();
            for run in glyph.chunk_by(PartialEq::eq).flat_map(|run| run.chunks(RUN_EXTRA_LENGTH.max() as usize + 1)) {
                let column = dots.iter().position(|&known| known == run[0]).unwrap_or(dots.len());
                dots.extend((column == dots.len()).then_some(run[0]));
                runs.push(RUN_COLUMN.put(column as u32) | RUN_EXTRA_LENGTH.put(run.len() as u32 - 1));
            }
            runs.last_mut().into_iter().for_each(|last| *last |= RUN_ENDS_GLYPH.put(true));
            start as u32
        }));
    }
    let in_pairs =
        |halves: &[u32]| list(halves.chunks(2).map(|pair| u64::from(pair[0] << 16 | pair.get(1).unwrap_or(&0))));
    (dots.len() <= RUN_COLUMN.max() as usize).then(|| {
        let (count, letter_count, runs, letters) = (columns.len(), letters.len(), in_pairs(&runs), in_pairs(&letters));
        format!(
            "var columns = array({count}), dots = [{}], runs = [{runs}], letters = [{letters}], letterCount = {letter_count}\n{}",
            list(dots),
            include_str!("unpack.js")
        )
    })
}

pub struct Drawn {
    pub effect: Source,
    pub warnings: Vec<Diagnostic>,
}

/// The built-in with which the scroller says whether an LED is part of a letter.
pub fn extension(has_transparency: bool) -> &'static str {
    if has_transparency { "function coverIf(dot) { $cover(dot != 0) }" } else { "function coverIf(dot) {}" }
}

/// A text's dots at one size.
struct Letters {
    columns: Vec<u64>,
    /// The bits of a column.
    rows: usize,
    /// Where a column has too few bits for the height, each dot is a square of so many LEDs.
    dot: usize,
}

impl Letters {
    fn of(text: &str, font: &Font, height: usize, fills_height: bool) -> Result<Letters, Diagnostic> {
        let dot = height.div_ceil(MAX_ROWS);
        let rows = height / dot;
        let image = if fills_height { font.draw_tallest(text, rows) } else { font.draw(text, rows) };
        let image = image.map_err(|fault| Diagnostic::error(fault).help("change the text, or give another `font`"))?;
        let column = |x: u32| (0..rows as u32).map(|y| u64::from(image.get_pixel(x, y)[0] >= 128) << y).sum();
        let columns = (0..image.width()).flat_map(|x| std::iter::repeat_n(column(x), dot)).collect();
        Ok(Letters { columns, rows, dot })
    }
}

/// The LEDs that a text is drawn on.
#[derive(Clone, Copy)]
pub struct Area {
    pub across: usize,
    pub down: usize,
    /// It is a segment, whose whole height the letters take.
    pub fills_height: bool,
}

/// A text that stands still shrinks until it fits, as far as its letters can.
pub fn draw(text: &str, font: &Font, area: Area, stands_still: bool, packing: Packing) -> Result<Drawn, Diagnostic> {
    let (Area { across, fills_height, .. }, down) = (area, if area.down == 1 { STRIP_ROWS } else { area.down });
    let tallest = if fills_height { down } else { down.min(FILLED_ROWS).max(down / 2).min(MAX_ROWS) };
    let mut letters = Letters::of(text, font, tallest, fills_height)?;
    let mut lower = (font.min_height(text)..tallest).filter(|_| stands_still);
    while let Some(height) = lower.next_back().filter(|_| letters.columns.len() > across) {
        letters = Letters::of(text, font, height, true)?;
    }
    let Letters { columns, rows, dot } = letters;
    let mut warnings = Vec::from_iter(font.height_warning(text, down));
    if stands_still && columns.len() > across {
        let message =
            format!("even at its smallest this text is {} LEDs wide, and only its middle {across} show", columns.len());
        warnings.push(Diagnostic::warning(message).help("shorten it, or give it a `speed` above 0"));
    }
    if columns.iter().all(|&dots| dots == 0) {
        return Err(Diagnostic::error("this text lights no LED").help("give it some letters"));
    } else if columns.len() > MAX_COLUMNS {
        let error = Diagnostic::error(format!("this text is {} columns wide, and {MAX_COLUMNS} fit", columns.len()));
        return Err(error.help("share it out among several shows"));
    }
    let (height, top) = (dot * rows, (down - dot * rows) / 2);
    let bit = |y: usize| if (top..top + height).contains(&y) { 1 << ((y - top) / dot) } else { 0 };
    let bits: Vec<u64> = (0..down).map(bit).collect();
    let packed = if packing == Packing::Compact { compact(&columns) } else { None };
    let columns = packed.unwrap_or_else(|| format!("var columns = [{}]", list(columns)));
    let constants = format!("var across = {across}, height = {height}, rows = [{}]; {columns}", list(bits));
    let effect = Source { name: format!("{text:?}"), text: format!("{constants}\n{SCROLLER}") };
    Ok(Drawn { effect, warnings })
}
