//! One palette for a whole GIF, so that each frame need hold only the pixels that change.

use color_quant::NeuQuant;
use image::RgbImage;

/// The transparent index, which leaves a pixel as it was in the frame before.
pub const UNCHANGED: u8 = 255;
/// A coarse cube of these levels is always there, for colours that the samples missed.
const LEVELS: [u8; 4] = [0, 85, 170, 255];
/// How many pixels the quantiser is trained on.
const TRAINING_PIXELS: usize = 120_000;
/// Colours that agree in this many bits of each channel get the same entry.
const BITS: u32 = 6;

pub struct Palette {
    colors: Vec<[u8; 3]>,
    /// For each cell of colour space, its entry; [`UNCHANGED`] until that is first needed.
    nearest: Vec<u8>,
}

impl Palette {
    /// The first sample's first pixel is the background.
    pub fn of(samples: &[RgbImage]) -> Palette {
        let background = samples[0].get_pixel(0, 0).0;
        let mut colors = vec![background];
        colors.extend((0..LEVELS.len().pow(3)).map(|index| [16, 4, 1].map(|place| LEVELS[index / place % 4])));
        // Each run of a colour counts once, so that flat areas do not crowd out the glow.
        let mut pixels: Vec<[u8; 3]> =
            samples.iter().flat_map(|image| image.as_raw().as_chunks::<3>().0).copied().collect();
        pixels.dedup();
        let stride = (pixels.len() / TRAINING_PIXELS) | 1;
        let chosen = pixels.iter().step_by(stride).cycle().take(TRAINING_PIXELS);
        let rgba: Vec<u8> = chosen.flat_map(|&[red, green, blue]| [red, green, blue, u8::MAX]).collect();
        let learnt = NeuQuant::new(1, usize::from(UNCHANGED) - colors.len(), &rgba).color_map_rgb();
        colors.extend(learnt.as_chunks::<3>().0);
        Palette { colors, nearest: vec![UNCHANGED; 1 << (3 * BITS)] }
    }

    /// All 256 entries, as a GIF holds them.
    pub fn bytes(&self) -> Vec<u8> {
        [self.colors.as_flattened(), &[0; 3]].concat()
    }

    pub fn index(&mut self, color: [u8; 3]) -> u8 {
        let cell = color.into_iter().fold(0, |cell, channel| cell << BITS | usize::from(channel >> (8 - BITS)));
        if self.nearest[cell] == UNCHANGED {
            let distance = |entry: &[u8; 3]| -> u32 {
                (0..3).map(|channel| u32::from(entry[channel].abs_diff(color[channel])).pow(2)).sum()
            };
            self.nearest[cell] =
                (0..).zip(&self.colors).min_by_key(|(_, entry)| distance(entry)).map_or(0, |(index, _)| index);
        }
        self.nearest[cell]
    }
}
