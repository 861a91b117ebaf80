//! The wand, as a camera sees one swing with its shutter open.

use super::model::SineShow;
use super::settings::Wand;
use crate::led::color::Rgb;
use crate::preview::glow::encoded;
use crate::preview::{Exposure, Sweep};
use image::{Rgb32FImage, RgbImage, imageops};

/// From the pivot to the strip's first LED, in strip lengths.
const HANDLE: f32 = 1.3;
const TIP: f32 = HANDLE + 1.0;
const MARGIN: f32 = 0.12;
/// The widest swing, in radians. A wider picture is squeezed into it.
const MAX_SWING: f32 = 1.7;

pub struct WandExposure {
    /// Each from the handle to the tip.
    columns: Vec<Vec<Rgb>>,
    show: usize,
    last_show: usize,
}

impl WandExposure {
    /// Show 0 is the sine wave, and the pictures follow.
    pub fn new(design: &Wand, show: Option<u8>) -> Self {
        // The user's own first picture is what they have come to see, not the sine wave.
        let show = show.map_or(usize::from(design.has_own_pictures), usize::from);
        let mut columns: Vec<Vec<Rgb>> = match (show % (design.pictures.len() + 1)).checked_sub(1) {
            Some(index) => design.pictures[index].chunks(design.leds).map(<[Rgb]>::to_vec).collect(),
            None => {
                let mut sine = SineShow::new(design.leds, design.brightness);
                (0..SineShow::WIDTH).map(|column| sine.column(column)).collect()
            }
        };
        if design.starts_at_tip {
            columns.iter_mut().for_each(|column| column.reverse());
        }
        Self { columns, show, last_show: design.pictures.len() }
    }

    /// The swing's angle, in radians: as wide as keeps the picture's shape at its middle.
    fn swing(&self) -> f32 {
        (self.columns.len() as f32 / self.columns[0].len() as f32 / (HANDLE + 0.5)).clamp(0.1, MAX_SWING)
    }

    /// The photograph's width and height, in strip lengths.
    fn size(&self) -> (f32, f32) {
        let (sine, cosine) = (self.swing() / 2.0).sin_cos();
        (2.0 * (TIP * sine + MARGIN), TIP - HANDLE * cosine + 2.0 * MARGIN)
    }
}

impl Exposure for WandExposure {
    fn photograph(&self, (max_width, max_height): (u32, u32), swept: f32) -> RgbImage {
        let columns = &self.columns;
        let leds = columns[0].len() as f32;
        let (swing, size) = (self.swing(), self.size());
        let scale = (max_width as f32 / size.0).min(max_height as f32 / size.1);
        let (width, height) = (((size.0 * scale) as u32).max(1), ((size.1 * scale) as u32).max(1));
        // The camera is set to suit the brightest LED.
        let peak = f32::from(columns.iter().flatten().flat_map(|led| led.0).max().unwrap_or(0).max(1));
        let light = |x: f32, y: f32| -> [f32; 3] {
            let (across, up) = (x / scale - size.0 / 2.0, TIP + MARGIN - y / scale);
            let (along, out) = (across.atan2(up) / swing + 0.5, (across.hypot(up) - HANDLE) * leds);
            if !(0.0..swept).contains(&along) || !(0.0..leds).contains(&out) {
                return [0.0; 3];
            }
            // Each LED draws a line, with a darker gap before the next.
            let share = if (0.15..0.85).contains(&out.fract()) { 1.0 } else { 0.2 };
            columns[((along * columns.len() as f32) as usize).min(columns.len() - 1)][out as usize]
                .0
                .map(|channel| share * f32::from(channel) / peak)
        };
        let sharp = Rgb32FImage::from_fn(width, height, |x, y| {
            let samples = (0..9_u8)
                .map(|sample| light(x as f32 + f32::from(sample % 3) / 3.0, y as f32 + f32::from(sample / 3) / 3.0));
            image::Rgb(
                samples.fold([0.0; 3], |sum, sample| [0, 1, 2].map(|channel| sum[channel] + sample[channel] / 9.0)),
            )
        });
        let glow = imageops::fast_blur(&sharp, (0.03 * scale).max(0.5));
        RgbImage::from_fn(width, height, |x, y| {
            encoded(
                [0, 1, 2].map(|channel| 0.002 + sharp.get_pixel(x, y)[channel] + 0.12 * glow.get_pixel(x, y)[channel]),
            )
        })
    }

    fn sweep(&self) -> Sweep {
        let height = self.size().1;
        Sweep { radians: self.swing(), pivot: (TIP + MARGIN) / height, reach: (HANDLE / height, TIP / height) }
    }

    fn caption(&self) -> String {
        format!("this is show {}; --show picks another, from 0 to {}", self.show, self.last_show)
    }
}
