//! From a screen's colours to amounts of light.

use crate::led::color::Rgb;
use image::imageops::{self, FilterType};
use image::{Rgb32FImage, RgbImage, Rgba32FImage, RgbaImage};

pub const GAMMA: f32 = 2.2;

/// The light, from 0 to 1, that a screen gives for a byte.
pub fn linear(byte: u8) -> f32 {
    (f32::from(byte) / 255.0).powf(GAMMA)
}

/// The byte for which a screen gives this light.
pub fn screen_byte(light: f32) -> u8 {
    (light.powf(1.0 / GAMMA) * 255.0).round() as u8
}

/// A picture at another size, in linear light, with black behind whatever is transparent.
pub fn scaled(image: &RgbaImage, width: u32, height: u32) -> Rgb32FImage {
    let flat = over_black(image, |pixel| pixel.0);
    let keeps_edges = is_pixel_art(&flat, width, height);
    resized(flat, width, height, keeps_edges)
}

/// A picture at another size, in linear light, with its alpha. The colours are not multiplied by that.
pub fn scaled_with_alpha(image: &RgbaImage, width: u32, height: u32) -> Rgba32FImage {
    // Scaling the colours over black keeps those of transparent pixels out of their neighbours.
    let planes = [over_black(image, |pixel| pixel.0), over_black(image, |pixel| [255, 255, 255, pixel[3]])];
    let keeps_edges = planes.iter().all(|plane| is_pixel_art(plane, width, height));
    let [light, cover] = planes.map(|plane| resized(plane, width, height, keeps_edges));
    Rgba32FImage::from_fn(width, height, |x, y| {
        let alpha = cover.get_pixel(x, y)[0];
        let [red, green, blue] = light.get_pixel(x, y).0.map(|light| if alpha > 0.0 { light / alpha } else { 0.0 });
        image::Rgba([red, green, blue, alpha])
    })
}

/// What a screen shows of a picture on black, once `recolor` has changed each pixel.
fn over_black(image: &RgbaImage, recolor: impl Fn(&image::Rgba<u8>) -> [u8; 4]) -> RgbImage {
    let opacity: Vec<f32> = (0..=255_u8).map(|alpha| (f32::from(alpha) / 255.0).powf(1.0 / GAMMA)).collect();
    RgbImage::from_fn(image.width(), image.height(), |x, y| {
        let [red, green, blue, alpha] = recolor(image.get_pixel(x, y));
        image::Rgb([red, green, blue].map(|byte| (f32::from(byte) * opacity[usize::from(alpha)] + 0.5) as u8))
    })
}

/// Pixel art keeps its sharp edges, also when it was saved enlarged.
fn is_pixel_art(image: &RgbImage, width: u32, height: u32) -> bool {
    let (across, down) = block_size(image);
    image.width() / across <= width && image.height() / down <= height
}

fn resized(mut flat: RgbImage, width: u32, height: u32, keeps_edges: bool) -> Rgb32FImage {
    if keeps_edges {
        flat = imageops::resize(&flat, width, height, FilterType::Nearest);
    }
    // A quick first pass keeps a large photograph from taking seconds.
    if flat.width() > 8 * width && flat.height() > 8 * height {
        flat = imageops::thumbnail(&flat, 4 * width, 4 * height);
    }
    let table: Vec<f32> = (0..=255).map(linear).collect();
    let light = Rgb32FImage::from_fn(flat.width(), flat.height(), |x, y| {
        image::Rgb(flat.get_pixel(x, y).0.map(|byte| table[usize::from(byte)]))
    });
    imageops::resize(&light, width, height, FilterType::Triangle)
}

/// The width and height of the largest blocks of one colour that a picture is made of.
fn block_size(image: &RgbImage) -> (u32, u32) {
    let gcd = |mut a: u32, mut b: u32| {
        while b != 0 {
            (a, b) = (b, a % b);
        }
        a
    };
    let (mut across, mut down) = image.dimensions();
    for (x, y, pixel) in image.enumerate_pixels() {
        if x % across != 0 && pixel != image.get_pixel(x - 1, y) {
            across = gcd(across, x);
        }
        if y % down != 0 && pixel != image.get_pixel(x, y - 1) {
            down = gcd(down, y);
        }
        if (across, down) == (1, 1) {
            break;
        }
    }
    (across, down)
}

/// As in "#ff8000", for these amounts of light.
pub fn screen_color(light: [f64; 3]) -> String {
    format!("#{}", Rgb(light.map(|channel| screen_byte(channel as f32))))
}

/// What an LED is sent for some light.
pub fn wire(light: [f32; 3], brightness: u8) -> Rgb {
    Rgb(light.map(|channel| (channel * f32::from(brightness)).round() as u8))
}

/// A pure colour, by its fraction of a turn round the wheel from red.
pub fn hue_channels(turn: f32) -> [f32; 3] {
    [0.0, 1.0, 2.0].map(|third| (((turn - third / 3.0).rem_euclid(1.0) - 0.5).abs() * 6.0 - 1.0).clamp(0.0, 1.0))
}

/// The light that a screen gives for [`hue_channels`].
pub fn hue(turn: f32) -> [f32; 3] {
    hue_channels(turn).map(|channel| channel.powf(GAMMA))
}
