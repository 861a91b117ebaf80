//! Draws lit LEDs.

use super::Light;
use crate::led::layout::Layout;
use crate::picture::light::GAMMA;
use image::RgbImage;
use std::sync::LazyLock;

/// An LED's radius, and how far its glow reaches, in LED spacings.
const RADIUS: f32 = 0.3;
const SCREEN_RADIUS: f32 = 0.42;
const GLOW_RADIUS: f32 = 1.5;
/// With fewer pixels than this to each, the LEDs of a screen are plain squares.
const MIN_ROUND_PIXELS: f32 = 8.0;
/// With fewer pixels than this to each, other LEDs are single pixels.
const MIN_GLOW_PIXELS: f32 = 3.0;
/// With this many pixels to each, a screen's squares get a gap between them.
const MIN_GAP_PIXELS: f32 = 4.0;
/// The light of the background and of an LED that is off, and the white at the core of one that is fully on.
const BACKGROUND: f32 = 0.002;
const UNLIT: f32 = 0.012;
const CORE_WHITE: f32 = 0.06;
/// An LED looks fully lit from this level of 255, and follows this power of its level below that.
const FULL_LEVEL: f32 = 160.0;
const LIFT_EXPONENT: f32 = 0.42;

/// How bright a light looks on a screen, from 0 to 1 and still linear. In a dark room an LED at 7
/// of 255 is plainly lit, so the brightest channel is lifted a long way; the hue is kept. LEDs that
/// make up a screen are seen against one another, and are not lifted.
pub fn apparent(light: Light, is_screen: bool) -> [f32; 3] {
    if is_screen {
        return light.map(|channel| channel / 255.0);
    }
    let peak = light.into_iter().fold(0.0, f32::max);
    let gain = if peak > 0.0 { (peak / FULL_LEVEL).powf(LIFT_EXPONENT).min(1.0) * peak.min(1.0) / peak } else { 0.0 };
    light.map(|channel| channel * gain)
}

/// From linear light to a screen's bytes.
pub fn encoded(linear: [f32; 3]) -> image::Rgb<u8> {
    // `powf` is slow, so this is a table. It is indexed by the square root, which spaces its entries almost evenly in bytes.
    const STEPS: f32 = 1023.0;
    static BYTES: LazyLock<Vec<u8>> = LazyLock::new(|| {
        (0..=STEPS as u16).map(|step| ((f32::from(step) / STEPS).powf(2.0 / GAMMA) * 255.0).round() as u8).collect()
    });
    let bytes: &[u8] = &BYTES;
    image::Rgb(linear.map(|channel| bytes[(channel.min(1.0).sqrt() * STEPS + 0.5) as usize]))
}

/// A layout at one size, with each LED's footprint worked out.
pub struct Canvas {
    width: u32,
    height: u32,
    is_screen: bool,
    /// For each LED: a pixel, how much of it the LED's body covers, and how much glow falls on it.
    footprints: Vec<Vec<(usize, f32, f32)>>,
}

impl Canvas {
    /// The largest canvas that fits this width and height.
    pub fn new(layout: &Layout, max_width: u32, max_height: u32) -> Canvas {
        let mut scale = (max_width as f32 / layout.size.0).min(max_height as f32 / layout.size.1);
        let (is_small, radius) = (
            scale < if layout.is_screen { MIN_ROUND_PIXELS } else { MIN_GLOW_PIXELS },
            if layout.is_screen { SCREEN_RADIUS } else { RADIUS },
        );
        if (1.0..MIN_ROUND_PIXELS).contains(&scale) && layout.is_screen {
            // A grid would shimmer at a fractional scale.
            scale = scale.floor();
        }
        let [width, height] = [layout.size.0, layout.size.1].map(|length| ((length * scale).round() as u32).max(1));
        let footprint = |&(x, y): &(f32, f32)| -> Vec<(usize, f32, f32)> {
            if is_small && layout.is_screen && scale >= 1.0 {
                let gap = u32::from(scale >= MIN_GAP_PIXELS);
                let block = |at: f32| ((at - 0.5) * scale) as u32 + gap..((at + 0.5) * scale) as u32;
                return block(y)
                    .flat_map(|row| block(x).map(move |column| ((row * width + column) as usize, 1.0, 0.0)))
                    .collect();
            } else if is_small {
                let [column, row] = [(x, width), (y, height)].map(|(at, limit)| ((at * scale) as u32).min(limit - 1));
                // Where several LEDs share a pixel, each gives its part.
                return vec![(
                    (row * width + column) as usize,
                    if layout.is_screen { scale * scale } else { 1.0 },
                    0.0,
                )];
            }
            let span = |at: f32, limit: u32| {
                ((at - GLOW_RADIUS) * scale) as u32..(((at + GLOW_RADIUS) * scale) as u32 + 1).min(limit)
            };
            let pixel = |(column, row): (u32, u32)| {
                let distance = ((column as f32 + 0.5) / scale - x).hypot((row as f32 + 0.5) / scale - y);
                let body = ((radius - distance) * scale + 0.5).clamp(0.0, 1.0);
                ((row * width + column) as usize, body, (1.0 - distance / GLOW_RADIUS).max(0.0).powi(5))
            };
            span(y, height).flat_map(|row| span(x, width).map(move |column| (column, row))).map(pixel).collect()
        };
        Canvas {
            width,
            height,
            is_screen: layout.is_screen,
            footprints: layout.places.iter().map(|place| place.as_ref().map_or(Vec::new(), footprint)).collect(),
        }
    }

    pub fn draw(&self, lights: &[Light]) -> RgbImage {
        let mut pixels = vec![[BACKGROUND; 3]; (self.width * self.height) as usize];
        for (footprint, &light) in self.footprints.iter().zip(lights) {
            let color = apparent(light, self.is_screen);
            // The brightest LEDs look whiter in the middle.
            let core = UNLIT + CORE_WHITE * color.into_iter().fold(0.0, f32::max).powi(3);
            for &(pixel, body, glow) in footprint {
                for channel in 0..3 {
                    pixels[pixel][channel] += body * (color[channel] + core) + (1.0 - body) * glow * color[channel];
                }
            }
        }
        RgbImage::from_fn(self.width, self.height, |x, y| encoded(pixels[(y * self.width + x) as usize]))
    }
}
