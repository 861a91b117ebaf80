//! The panel's pictures: fixed pixels, empty ones, and grains.

use crate::blocks::hub75::FULL;
use crate::led::color::Rgb;
use crate::picture::light::linear;
use crate::picture::load::PictureFile;
use crate::support::diagnostic::failure;
use anyhow::{Result, ensure};
use image::{RgbaImage, imageops};
use std::sync::LazyLock;

pub const HEIGHT: usize = 32;
pub const MAX_GRAINS: usize = 512;
/// What a pixel takes in the flash.
pub const PIXEL_BYTES: usize = 4;

const BUILT_IN: [&[u8]; 3] = [
    include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/patterns/panel/heart.png")),
    include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/patterns/panel/flower.png")),
    include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/patterns/panel/bird.png")),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Empty,
    Fixed,
    Grain,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scene {
    pub width: usize,
    /// Row by row, with the gamma-corrected red, green and blue.
    pub pixels: Vec<(Kind, [u16; 3])>,
}

impl Scene {
    /// A black or a transparent pixel is empty, a half-transparent one is a grain, and any other is
    /// fixed. `level` is what a channel gets for 255.
    pub fn read(file: &PictureFile, width: usize, level: u16) -> Result<Scene> {
        let image = file.still()?;
        let message = format!(
            "{} is {} × {} pixels, and the panel is {width} × {HEIGHT}",
            file.name,
            image.width(),
            image.height()
        );
        ensure!(
            image.dimensions() == (width as u32, HEIGHT as u32),
            failure(message, "draw it at the panel's size: scaling would smear its grains")
        );
        let scene = Scene::of_image(&image, level);
        let grains = scene.pixels.iter().filter(|(kind, _)| *kind == Kind::Grain).count();
        let help = "every pixel that is 25 % to 75 % opaque is a grain; make some of them opaque or clear";
        ensure!(
            grains <= MAX_GRAINS,
            failure(format!("{} has {grains} grains, and {MAX_GRAINS} is the most", file.name), help)
        );
        Ok(scene)
    }

    fn of_image(image: &RgbaImage, level: u16) -> Scene {
        let pixel = |&image::Rgba([red, green, blue, alpha]): &image::Rgba<u8>| {
            let levels = [red, green, blue].map(|byte| (linear(byte) * f32::from(level)).round() as u16);
            match alpha {
                _ if alpha < 64 || [red, green, blue] == [0; 3] => (Kind::Empty, [0; 3]),
                ..192 => (Kind::Grain, levels),
                _ => (Kind::Fixed, levels),
            }
        };
        Scene { width: image.width() as usize, pixels: image.pixels().map(pixel).collect() }
    }

    /// Each pixel's light, out of 255.
    pub fn light(&self) -> Vec<Rgb> {
        let byte = |level: u16| (u32::from(level) * 255).div_ceil(FULL.into()) as u8;
        self.pixels.iter().map(|(_, levels)| Rgb(levels.map(byte))).collect()
    }

    /// The heart, the flower and the bird, in the middle of the panel.
    pub fn built_in(width: usize, level: u16) -> Result<Vec<Scene>> {
        let scene = |bytes: &[u8]| {
            let mut canvas = RgbaImage::new(width as u32, HEIGHT as u32);
            let drawing = PictureFile { name: "a built-in picture".into(), bytes: bytes.to_vec() }.still()?;
            imageops::replace(&mut canvas, &drawing, (width as i64 - i64::from(drawing.width())) / 2, 0);
            Ok(Scene::of_image(&canvas, level))
        };
        BUILT_IN.into_iter().map(scene).collect()
    }
}

/// How a level is written in a trace: as the byte of a picture that would give it at full brightness.
pub fn shown(level: u16) -> u8 {
    static BYTES: LazyLock<Vec<u8>> = LazyLock::new(|| {
        (0..=FULL).map(|level| ((f32::from(level) / f32::from(FULL)).powf(1.0 / 2.2) * 255.0).round() as u8).collect()
    });
    BYTES[usize::from(level.min(FULL))]
}
