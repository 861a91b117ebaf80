//! A show as a GIF, or as a PNG timeline.

use super::glow::{Canvas, apparent, encoded};
use super::{Light, Live};
use crate::picture::font;
use anyhow::Result;
use image::{ImageFormat, Rgb, RgbImage, imageops};

/// GIF delays come in these.
const HUNDREDTH_US: u64 = 10_000;
const FRAME_HUNDREDTHS: u16 = 4;

/// An animation that loops, `size` pixels across or high.
pub fn gif(show: &mut dyn Live, end_us: u64, size: u32) -> Result<Vec<u8>> {
    let canvas = Canvas::new(show.layout(), size, size);
    let frame_us = HUNDREDTH_US * u64::from(FRAME_HUNDREDTHS);
    let mut stills: Vec<(Vec<Light>, u16)> = Vec::new();
    for frame in 1..=end_us.div_ceil(frame_us).max(1) {
        // Half of each frame is left out, as by a camera's shutter, so that movement stays sharp.
        show.advance(frame * frame_us - frame_us / 2);
        let lights: Vec<Light> = show
            .advance(frame * frame_us)
            .iter()
            .map(|light| light.map(|channel| (channel * 8.0).round() / 8.0))
            .collect();
        match stills.last_mut() {
            Some((last, delay)) if *last == lights && *delay < 60_000 => *delay += FRAME_HUNDREDTHS,
            _ => stills.push((lights, FRAME_HUNDREDTHS)),
        }
    }
    encode_gif(stills.iter().map(|(lights, delay)| (canvas.draw(lights), *delay)))
}

/// A GIF that loops, from pictures of one size, each with its time in hundredths of a second.
pub fn encode_gif(stills: impl Iterator<Item = (RgbImage, u16)>) -> Result<Vec<u8>> {
    let mut stills = stills.peekable();
    let (width, height) = stills.peek().map_or((1, 1), |(image, _)| image.dimensions());
    let (width, height) = (u16::try_from(width)?, u16::try_from(height)?);
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[])?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    for (image, delay) in stills {
        encoder.write_frame(&gif::Frame { delay, ..gif::Frame::from_rgb_speed(width, height, &image, 10) })?;
    }
    Ok(encoder.into_inner()?)
}

/// The picture as it stands at `end_us`.
pub fn snapshot(show: &mut dyn Live, end_us: u64, size: u32) -> RgbImage {
    Canvas::new(show.layout(), size, size).draw(&show.advance(end_us))
}

const TIMELINE_WIDTH: u32 = 960;
const SNAPSHOTS: u32 = 8;
const AXIS_HEIGHT: u32 = 18;

/// Snapshots, above a row for each LED with time running to the right.
pub fn timeline(show: &mut dyn Live, end_us: u64) -> RgbImage {
    let is_strip = show.layout().size.0 > 3.0 * show.layout().size.1;
    let cell = TIMELINE_WIDTH / if is_strip { 2 } else { SNAPSHOTS };
    let canvas = Canvas::new(show.layout(), cell, cell);
    let leds = show.layout().places.len() as u32;
    let (top, row_height) = (canvas.draw(&[]).height() + 4, (288 / leds).clamp(1, 12));
    let rows_height = (leds * row_height).min(512);
    let mut image = RgbImage::from_pixel(TIMELINE_WIDTH, top + rows_height + AXIS_HEIGHT, Rgb([15; 3]));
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
    let steps = (3..12).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
    let step_us = steps.into_iter().find(|step_us| end_us / step_us <= 12).unwrap_or(end_us);
    for time_us in (0..end_us).step_by(step_us as usize) {
        let x = (time_us * u64::from(TIMELINE_WIDTH) / end_us) as u32;
        let label = font::columns(&format!("{} s", time_us as f64 / 1e6)).unwrap_or_default();
        for (offset, column) in
            (x..TIMELINE_WIDTH).zip([0x7FF, 0, 0].into_iter().chain(label.into_iter().map(|dots| u16::from(dots) << 5)))
        {
            (0..16)
                .filter(|dot| column >> dot & 1 == 1)
                .for_each(|dot| image.put_pixel(offset, top + rows_height + dot, Rgb([190; 3])));
        }
    }
    image
}

pub fn png(image: &RgbImage) -> Result<Vec<u8>> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image.write_to(&mut bytes, ImageFormat::Png)?;
    Ok(bytes.into_inner())
}
