//! A show as a PNG: a timeline, or one picture.

use super::Live;
use super::glow::{Canvas, apparent, encoded};
use crate::picture::font::{self, LABEL_INK, LABEL_PAPER};
use crate::support::outputs::PICTURE_MARK;
use anyhow::Result;
use image::{Rgb, RgbImage, imageops};

/// Long enough to take in a whole round of dither, and too short to blur what moves.
const EXPOSURE_US: u64 = 20_000;

/// The picture as it stands at `end_us`.
pub fn snapshot(show: &mut dyn Live, end_us: u64, size: u32) -> RgbImage {
    show.advance(end_us.saturating_sub(EXPOSURE_US));
    Canvas::new(show.layout(), size, size).draw(&show.advance(end_us))
}

const TIMELINE_WIDTH: u32 = 960;
const SNAPSHOTS: u32 = 8;
const AXIS_HEIGHT: u32 = 18;
const TICK_HEIGHT: u32 = 11;
const MAX_TICKS: u64 = 12;
/// The LEDs' rows fill about this height, unless a row would then be over [`MAX_ROW_HEIGHT`] or under a pixel.
const ROWS_HEIGHT: u32 = 288;
const MAX_ROW_HEIGHT: u32 = 12;
/// With more LEDs than this, only some get a row.
const MAX_ROWS_HEIGHT: u32 = 512;

/// Snapshots, above a row for each LED with time running to the right.
pub fn timeline(show: &mut dyn Live, end_us: u64) -> RgbImage {
    let is_strip = show.layout().size.0 > 3.0 * show.layout().size.1;
    let cell = TIMELINE_WIDTH / if is_strip { 2 } else { SNAPSHOTS };
    let canvas = Canvas::new(show.layout(), cell, cell);
    let leds = show.layout().places.len() as u32;
    let (top, row_height) = (canvas.draw(&[]).height() + 4, (ROWS_HEIGHT / leds).clamp(1, MAX_ROW_HEIGHT));
    let rows_height = (leds * row_height).min(MAX_ROWS_HEIGHT);
    let mut image = RgbImage::from_pixel(TIMELINE_WIDTH, top + rows_height + AXIS_HEIGHT, Rgb([LABEL_PAPER; 3]));
    for x in 0..TIMELINE_WIDTH {
        let lights = show.advance(end_us * u64::from(x + 1) / u64::from(TIMELINE_WIDTH));
        for y in 0..rows_height {
            image.put_pixel(
                x,
                top + y,
                encoded(apparent(lights[(y * leds / rows_height) as usize], show.layout().is_screen)),
            );
        }
        if x % cell == cell / 2 {
            imageops::replace(&mut image, &canvas.draw(&lights), (x - cell / 2).into(), 0);
        }
    }
    // Ticks are 1, 2 or 5 times a power of ten apart, from a millisecond up.
    let steps = (3..12).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
    let step_us = steps.into_iter().find(|step_us| end_us / step_us <= MAX_TICKS).unwrap_or(end_us);
    for time_us in (0..end_us).step_by(step_us as usize) {
        let x = (time_us * u64::from(TIMELINE_WIDTH) / end_us) as u32;
        (0..TICK_HEIGHT).for_each(|y| image.put_pixel(x, top + rows_height + y, Rgb([LABEL_INK; 3])));
        font::label(&mut image, &format!("{} s", time_us as f64 / 1e6), x + 3, top + rows_height + 5);
    }
    image
}

pub fn png(image: &RgbImage) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.width(), image.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.add_text_chunk("Comment".into(), PICTURE_MARK.into())?;
    let mut writer = encoder.write_header()?;
    writer.write_image_data(image)?;
    writer.finish()?;
    Ok(bytes)
}
