//! Pictures, sampled at each LED's place.

use super::{OPAQUE, Samples};
use crate::designs::pixel::layout::map::Map;
use crate::picture::light::{scaled, scaled_with_alpha, screen_byte};
use crate::picture::load::PictureFile;
use anyhow::Result;
use image::{RgbaImage, imageops};

/// What is done with a picture of other proportions than the LEDs'.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PictureFit {
    Stretch,
    /// All of it shows, in the middle, and the LEDs beside it are transparent.
    Contain,
    /// It fills the LEDs, and loses its sides, or its top and bottom.
    Cover,
}

/// How long each frame stays, and its LEDs' bytes, with colours as a screen has them.
pub type Frames = Vec<(u64, Vec<u8>)>;

/// A rectangle of pixels.
#[derive(Clone, Copy)]
struct Area {
    corner: (u32, u32),
    size: (u32, u32),
}

impl Area {
    fn whole(size: (u32, u32)) -> Area {
        Area { corner: (0, 0), size }
    }

    /// The smallest that holds these pixels.
    fn around(pixels: &[(u32, u32)]) -> Area {
        let corner = pixels.iter().fold((u32::MAX, u32::MAX), |least, at| (least.0.min(at.0), least.1.min(at.1)));
        let end = pixels.iter().fold((0, 0), |most, at| (most.0.max(at.0 + 1), most.1.max(at.1 + 1)));
        Area { corner, size: (end.0 - corner.0, end.1 - corner.1) }
    }

    /// Its largest middle part whose width over height is `factor` times its own.
    fn reshaped(self, factor: f64) -> Area {
        let part = |side: u32, share: f64| ((f64::from(side) * share).round() as u32).clamp(1, side);
        let size = (part(self.size.0, factor), part(self.size.1, 1.0 / factor));
        Area { corner: (self.corner.0 + (self.size.0 - size.0) / 2, self.corner.1 + (self.size.1 - size.1) / 2), size }
    }

    /// Where a pixel is within it.
    fn locate(self, (x, y): (u32, u32)) -> Option<(u32, u32)> {
        Some((x.checked_sub(self.corner.0)?, y.checked_sub(self.corner.1)?))
            .filter(|&(x, y)| x < self.size.0 && y < self.size.1)
    }
}

/// The part of a picture that is shown, and the pixels of the map that it is stretched over.
fn placed((width, height): (u32, u32), map: &Map, pixels: &[(u32, u32)], fit: PictureFit) -> (Area, Area) {
    let (picture, lit) = (Area::whole((width, height)), Area::around(pixels));
    let wider = f64::from(width) / f64::from(height) / map.aspect_ratio(lit.size);
    match fit {
        _ if map.dimensions == 0 => (Area { corner: (0, height / 2), size: (width, 1) }, lit),
        PictureFit::Stretch => (picture, Area::whole((map.resolution.0 as u32, map.resolution.1 as u32))),
        PictureFit::Contain => (picture, lit.reshaped(wider)),
        PictureFit::Cover => (picture.reshaped(1.0 / wider), lit),
    }
}

/// Fits a picture to some LEDs, and gives each the bytes that `samples` asks. With [`Samples::Rgb`], black is behind
/// whatever is transparent. A plain strip gets the picture's middle row.
fn sampled(mut image: RgbaImage, map: &Map, fit: PictureFit, samples: Samples) -> Vec<u8> {
    let pixels = map.pixels();
    let (part, area) = placed(image.dimensions(), map, &pixels, fit);
    if part.size != image.dimensions() {
        image = imageops::crop_imm(&image, part.corner.0, part.corner.1, part.size.0, part.size.1).to_image();
    }
    let places = pixels.iter().map(|&pixel| area.locate(pixel));
    if samples == Samples::Rgb {
        let light = scaled(&image, area.size.0, area.size.1);
        return places
            .flat_map(|place| place.map_or([0; 3], |(x, y)| light.get_pixel(x, y).0.map(screen_byte)))
            .collect();
    }
    let light = scaled_with_alpha(&image, area.size.0, area.size.1);
    let bytes = |(x, y): (u32, u32)| {
        let [red, green, blue, alpha] = light.get_pixel(x, y).0;
        match (alpha * f32::from(OPAQUE)).round() as u8 {
            // All that is transparent is alike, and so packs into runs.
            0 => [0; 4],
            alpha => [screen_byte(red), screen_byte(green), screen_byte(blue), alpha],
        }
    };
    places.flat_map(|place| place.map_or([0; 4], bytes)).collect()
}

/// With black behind whatever is transparent.
pub fn frames(file: &PictureFile, map: &Map, fit: PictureFit) -> Result<Frames> {
    file.frames(|image| sampled(image, map, fit, Samples::Rgb))
}

/// For a picture that lies over other layers. It has an alpha only if some LED is not opaque.
pub fn overlay_frames(file: &PictureFile, map: &Map, fit: PictureFit) -> Result<(Samples, Frames)> {
    let mut frames = file.frames(|image| sampled(image, map, fit, Samples::Rgba))?;
    if frames.iter().flat_map(|(_, bytes)| bytes.as_chunks().0).any(|&[_, _, _, alpha]| alpha < OPAQUE) {
        return Ok((Samples::Rgba, frames));
    }
    for (_, bytes) in &mut frames {
        *bytes = bytes.as_chunks().0.iter().flat_map(|&[red, green, blue, _]| [red, green, blue]).collect();
    }
    Ok((Samples::Rgb, frames))
}
