//! Frames for the cube's LEDs.

use crate::led::color::Rgb;
use crate::led::layout::Grid;
use crate::picture::light::{hue, scaled, wire};
use crate::picture::load::PictureFile;
use anyhow::Result;

/// How long each frame stays, and its LEDs in wire order. The picture is stretched to the grid.
pub fn of_picture(file: &PictureFile, grid: &Grid, brightness: u8) -> Result<Vec<(u64, Vec<Rgb>)>> {
    file.frames(|image| {
        let light = scaled(&image, grid.width as u32, grid.height as u32);
        grid.places().map(|(x, y)| wire(light.get_pixel(x as u32, y as u32).0, brightness)).collect()
    })
}

/// Rings of colour that spread from the middle.
pub fn built_in(grid: &Grid, brightness: u8) -> Vec<(u64, Vec<Rgb>)> {
    const FRAMES: u8 = 24;
    let (width, height) = (grid.width as f32, grid.height as f32);
    let frame = |frame: u8| {
        let led = |(x, y): (usize, usize)| {
            let radius = (x as f32 + 0.5 - width / 2.0).hypot(y as f32 + 0.5 - height / 2.0) / width.max(height);
            let along = 1.5 * radius - f32::from(frame) / f32::from(FRAMES);
            let crest = 0.55 + 0.45 * (3.0 * std::f32::consts::TAU * along).cos();
            wire(hue(along).map(|channel| channel * crest * crest), brightness)
        };
        (50_000, grid.places().map(led).collect())
    };
    (0..FRAMES).map(frame).collect()
}
