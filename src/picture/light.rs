//! From a screen's colours to amounts of light.

use crate::led::color::Rgb;
use image::imageops::{self, FilterType};
use image::{Rgb32FImage, RgbImage, RgbaImage};

const GAMMA: f32 = 2.2;

/// The light, from 0 to 1, that a screen gives for a byte.
pub fn linear(byte: u8) -> f32 {
    (f32::from(byte) / 255.0).powf(GAMMA)
}

/// A picture at another size, in linear light, with black behind whatever is transparent.
pub fn scaled(image: &RgbaImage, width: u32, height: u32) -> Rgb32FImage {
    let table: Vec<f32> = (0..=255).map(linear).collect();
    let opacity: Vec<f32> = (0..=255_u8).map(|alpha| (f32::from(alpha) / 255.0).powf(1.0 / GAMMA)).collect();
    let flatten = |pixel: &image::Rgba<u8>| {
        [0, 1, 2].map(|channel| (f32::from(pixel[channel]) * opacity[usize::from(pixel[3])] + 0.5) as u8)
    };
    let mut flat = RgbImage::from_fn(image.width(), image.height(), |x, y| image::Rgb(flatten(image.get_pixel(x, y))));
    // A quick first pass keeps a large photograph from taking seconds.
    if flat.width() > 8 * width && flat.height() > 8 * height {
        flat = imageops::thumbnail(&flat, 4 * width, 4 * height);
    }
    let light = Rgb32FImage::from_fn(flat.width(), flat.height(), |x, y| {
        image::Rgb(flat.get_pixel(x, y).0.map(|byte| table[usize::from(byte)]))
    });
    // Small drawings keep their sharp edges.
    let filter =
        if light.height() <= height && light.width() <= width { FilterType::Nearest } else { FilterType::Triangle };
    imageops::resize(&light, width, height, filter)
}

/// What an LED is sent for some light.
pub fn wire(light: [f32; 3], brightness: u8) -> Rgb {
    Rgb(light.map(|channel| (channel * f32::from(brightness)).round() as u8))
}

/// A pure colour, by its fraction of a turn round the wheel from red.
pub fn hue(turn: f32) -> [f32; 3] {
    [0.0, 1.0, 2.0]
        .map(|third| ((((turn - third / 3.0).rem_euclid(1.0) - 0.5).abs() * 6.0 - 1.0).clamp(0.0, 1.0)).powf(GAMMA))
}
