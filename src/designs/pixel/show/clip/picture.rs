//! Pictures, sampled at each LED's place.

use crate::designs::pixel::layout::map::Map;
use crate::picture::light::{scaled, screen_byte};
use crate::picture::load::PictureFile;
use anyhow::Result;
use image::imageops;

/// How long each frame stays, and each LED's red, green and blue as a screen has them. The picture is stretched
/// over the LEDs; a plain strip gets its middle row.
pub fn frames(file: &PictureFile, map: &Map) -> Result<Vec<(u64, Vec<u8>)>> {
    let ((across, down), pixels) = (map.resolution, map.pixels());
    file.frames(|mut image| {
        if map.dimensions == 0 {
            image = imageops::crop_imm(&image, 0, image.height() / 2, image.width(), 1).to_image();
        }
        let light = scaled(&image, across as u32, down as u32);
        pixels.iter().flat_map(|&(x, y)| light.get_pixel(x, y).0.map(screen_byte)).collect()
    })
}
