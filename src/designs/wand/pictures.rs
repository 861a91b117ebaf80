//! The wand's pictures: columns of LEDs, each from the handle to the tip.

use crate::led::color::Rgb;
use crate::picture::directory::MAX_LINES;
use crate::picture::font::Font;
use crate::picture::light::{hue, scaled, wire};
use crate::picture::load::PictureFile;
use crate::support::diagnostic::failure;
use anyhow::{Result, ensure};

/// A picture scaled to the strip's height, keeping its shape.
pub fn of_picture(file: &PictureFile, leds: usize, brightness: u8) -> Result<Vec<Rgb>> {
    let image = file.still()?;
    let width = ((f64::from(image.width()) * leds as f64 / f64::from(image.height())).round() as usize).max(1);
    ensure!(
        width <= MAX_LINES,
        failure(format!("{} would be {width} columns wide", file.name), format!("crop it: {MAX_LINES} is the most"))
    );
    let light = scaled(&image, width as u32, leds as u32);
    let column = |x: u32| (0..leds as u32).rev().map(move |y| (x, y));
    Ok((0..width as u32).flat_map(column).map(|(x, y)| wire(light.get_pixel(x, y).0, brightness)).collect())
}

/// Text as tall as the strip, with a little space at each end. Without a colour it is a rainbow.
/// Gives back what is wrong with it.
pub fn of_text(
    text: &str,
    font: &Font,
    color: Option<[f32; 3]>,
    leds: usize,
    brightness: u8,
) -> Result<Vec<Rgb>, String> {
    let (letters, margin) = (font.draw(text, leds)?, leds / 4);
    let width = (letters.width() as usize + 2 * margin).min(MAX_LINES);
    let led = |(x, led): (usize, usize)| {
        let cover = x.checked_sub(margin).and_then(|x| letters.get_pixel_checked(x as u32, (leds - 1 - led) as u32));
        let light = color.unwrap_or_else(|| hue(0.85 * x as f32 / width as f32));
        wire(light.map(|channel| channel * cover.map_or(0.0, |cover| f32::from(cover[0]) / 255.0)), brightness)
    };
    Ok((0..width).flat_map(|x| (0..leds).map(move |led| (x, led))).map(led).collect())
}
