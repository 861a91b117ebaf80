//! Text as a picture, in the built-in fonts or in a font file of the user's.

use crate::support::diagnostic::{Diagnostic, failure};
use crate::support::files::read_limited;
use ab_glyph::{Font as _, FontVec, ScaleFont, point};
use anyhow::Result;
use embedded_graphics::geometry::{OriginDimensions, Point};
use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{self, MonoFont};
use image::{GrayImage, Luma, imageops};
use std::path::Path;
use unicode_normalization::UnicodeNormalization;

const FILE_LIMIT: u64 = 64_000_000;
/// The widest picture of a text, in pixels.
pub const MAX_WIDTH: usize = 65_535;
/// A glyph that is more than this many times the text's height is left out.
const MAX_GLYPH_HEIGHTS: f32 = 16.0;
const MIN_OUTLINE_HEIGHT: usize = 6;
const LABEL_HEIGHT: usize = 7;
/// The greys of a label's background and of its letters.
pub const LABEL_PAPER: u8 = 15;
pub const LABEL_INK: u8 = 190;

/// One size of the X11 fonts, in each character set that has Latin, Greek or Cyrillic letters.
macro_rules! in_every_set {
    ($size:ident) => {
        in_every_set!($size: iso_8859_1, iso_8859_2, iso_8859_3, iso_8859_4, iso_8859_5, iso_8859_7, iso_8859_9,
            iso_8859_10, iso_8859_13, iso_8859_14, iso_8859_15, iso_8859_16)
    };
    ($size:ident: $($set:ident),*) => { &[$(&mono_font::$set::$size),*] };
}

/// The built-in font's sizes, the smallest first.
const SIZES: [&[&MonoFont]; 3] = [in_every_set!(FONT_5X8), in_every_set!(FONT_7X13), in_every_set!(FONT_10X20)];

/// Characters that those sets lack, as phones type them, and what stands in for each.
const SUBSTITUTES: [(&str, &str); 6] =
    [("‘’‚‛′ʼ", "'"), ("“”„‟″", "\""), ("‐‑‒–—―−", "-"), ("…", "..."), ("\u{2009}\u{202f}\t", " "), ("Ґ", "Г")];

/// A glyph's columns, each with its top dot in bit 0.
type Columns = Vec<u32>;

#[derive(Debug, Default)]
pub enum Font {
    #[default]
    BuiltIn,
    Outline(FontVec),
}

impl Font {
    /// A TrueType or OpenType file.
    pub fn read(path: &Path) -> Result<Font> {
        FontVec::try_from_vec(read_limited(path, FILE_LIMIT)?).map(Font::Outline).map_err(|_| {
            failure(format!("{} is not a font", path.display()), "give a TrueType or OpenType file (.ttf, .otf)")
        })
    }

    /// The text in white on black, `height` pixels high. The error says what is wrong with the text.
    pub fn draw(&self, text: &str, height: usize) -> Result<GrayImage, String> {
        let text: String = text.nfc().collect();
        match self {
            Font::BuiltIn => {
                let fits = |fonts: &&[&MonoFont]| fonts[0].character_size.height as usize <= height;
                Dots::of(&text, SIZES.into_iter().rfind(fits).unwrap_or(SIZES[0]))?.draw(height)
            }
            Font::Outline(font) => draw_outlines(font, &text, height),
        }
    }

    /// The least height at which no row of these letters is lost.
    pub fn min_height(&self, text: &str) -> usize {
        let Font::BuiltIn = self else { return MIN_OUTLINE_HEIGHT };
        Dots::of(&text.nfc().collect::<String>(), SIZES[0]).map_or(0, |dots| dots.rows)
    }

    /// A warning, if the text cannot be read at this height.
    pub fn height_warning(&self, text: &str, height: usize) -> Option<Diagnostic> {
        let needed = self.min_height(text);
        let message = format!("these letters need {needed} rows of LEDs, and are squeezed into {height}");
        (height < needed).then(|| Diagnostic::warning(message).help(format!("give the text {needed} rows or more")))
    }

    /// As [`Font::draw`], in whichever built-in size makes these letters tallest. Their line's height need not fit.
    pub fn draw_tallest(&self, text: &str, height: usize) -> Result<GrayImage, String> {
        let Font::BuiltIn = self else { return self.draw(text, height) };
        let text: String = text.nfc().collect();
        let sizes = SIZES.into_iter().map(|fonts| Dots::of(&text, fonts)).collect::<Result<Vec<Dots>, String>>()?;
        let fitting = sizes.iter().filter(|dots| dots.rows <= height);
        fitting.max_by_key(|dots| height / dots.rows * dots.rows).unwrap_or(&sizes[0]).draw(height)
    }
}

fn blank(width: usize, height: usize) -> Result<GrayImage, String> {
    if width > MAX_WIDTH {
        return Err(format!("this text would be {width} columns wide, and {MAX_WIDTH} is the most"));
    }
    Ok(GrayImage::new(width.max(1) as u32, height as u32))
}

/// A letter, without the empty columns at its sides, so that letters are spaced by their own widths.
fn glyph(fonts: &[&MonoFont], letter: char) -> Option<Columns> {
    let index = |font: &MonoFont, letter: char| font.glyph_mapping.index(letter) as u32;
    let font = fonts.iter().find(|font| letter == '?' || index(font, letter) != index(font, '?'))?;
    let (size, place) = (font.character_size, index(font, letter));
    let across = font.image.size().width / size.width;
    let is_on = |x: u32, y: u32| {
        let at = Point::new((place % across * size.width + x) as i32, (place / across * size.height + y) as i32);
        font.image.pixel(at).is_some_and(|dot| dot.is_on())
    };
    let columns: Columns =
        (0..size.width).map(|x| (0..size.height).map(|y| u32::from(is_on(x, y)) << y).sum()).collect();
    let inked = columns.iter().position(|&dots| dots != 0).zip(columns.iter().rposition(|&dots| dots != 0));
    Some(inked.map_or(vec![0; columns.len() / 2], |(first, last)| columns[first..=last].to_vec()))
}

/// A text in one size of the built-in font.
struct Dots {
    columns: Columns,
    /// The rows of a capital, and any above or below that this text uses.
    top: usize,
    rows: usize,
}

impl Dots {
    fn of(text: &str, fonts: &[&MonoFont]) -> Result<Dots, String> {
        let gap = vec![0; fonts[0].character_size.width as usize / 5];
        let mut glyphs: Vec<Columns> = Vec::new();
        for letter in text.chars() {
            let substitute = SUBSTITUTES.iter().find(|(typed, _)| typed.contains(letter));
            for shown in substitute.map_or(letter.to_string(), |(_, shown)| (*shown).to_owned()).chars() {
                let found = glyph(fonts, shown).filter(|_| !shown.is_control());
                glyphs.push(found.ok_or_else(|| format!("the built-in font has no {letter:?}"))?);
            }
        }
        let columns = glyphs.join(&gap[..]);
        let used = columns.iter().chain(&glyph(fonts, 'H').unwrap_or_default()).fold(0, |used, dots| used | dots);
        let (top, rows) = (used.trailing_zeros() as usize, (used >> used.trailing_zeros()).ilog2() as usize + 1);
        Ok(Dots { columns, top, rows })
    }

    /// Each dot is as large a square as the height allows.
    fn draw(&self, height: usize) -> Result<GrayImage, String> {
        let Dots { ref columns, top, rows } = *self;
        let dot = (height / rows).max(1);
        let (drawn_height, mut image) = (height.min(dot * rows), blank(dot * columns.len(), height)?);
        let margin = (height - drawn_height) / 2;
        for (x, y) in (0..dot * columns.len()).flat_map(|x| (0..drawn_height).map(move |y| (x, y))) {
            let is_on = columns[x / dot] >> (top + y * rows / drawn_height) & 1 == 1;
            image.put_pixel(x as u32, (margin + y) as u32, Luma([if is_on { u8::MAX } else { 0 }]));
        }
        Ok(image)
    }
}

fn draw_outlines(font: &FontVec, text: &str, height: usize) -> Result<GrayImage, String> {
    let scaled = font.as_scaled(height as f32);
    let (mut glyphs, mut x, mut last) = (Vec::new(), 0.0, None);
    for letter in text.chars() {
        let id = Some(scaled.glyph_id(letter))
            .filter(|id| id.0 != 0)
            .ok_or_else(|| format!("the font has no {letter:?}"))?;
        x += last.replace(id).map_or(0.0, |last| scaled.kern(last, id));
        let outline = scaled.outline_glyph(id.with_scale_and_position(scaled.scale(), point(x, scaled.ascent())));
        if outline.is_none() && !letter.is_whitespace() {
            return Err(format!("the font has no outline for {letter:?}"));
        }
        glyphs.extend(outline);
        x += scaled.h_advance(id);
    }
    let mut image = blank(x.ceil() as usize, height)?;
    // A damaged font can claim any size for a glyph.
    for outline in glyphs.iter().filter(|outline| {
        outline.px_bounds().width().max(outline.px_bounds().height()) <= MAX_GLYPH_HEIGHTS * height as f32
    }) {
        let corner = outline.px_bounds().min;
        outline.draw(|x, y, cover| {
            let at = x.checked_add_signed(corner.x as i32).zip(y.checked_add_signed(corner.y as i32));
            if let Some(pixel) = at.and_then(|(x, y)| image.get_pixel_mut_checked(x, y)) {
                pixel[0] = pixel[0].max((cover * 255.0).round() as u8);
            }
        });
    }
    Ok(image)
}

/// Writes a small grey label on a picture.
pub fn label(image: &mut image::RgbImage, text: &str, x: u32, y: u32) {
    let letters = Font::BuiltIn.draw(text, LABEL_HEIGHT).unwrap_or_default();
    let grey = |x: u32, y: u32| image::Rgb([letters.get_pixel(x, y)[0].clamp(LABEL_PAPER, LABEL_INK); 3]);
    imageops::replace(image, &image::RgbImage::from_fn(letters.width(), letters.height(), grey), x.into(), y.into());
}
