//! The wand's shows, column by column.

use crate::color::Rgb;
use std::f64::consts::PI;

/// The sine-wave show: a white wave, with a changing colour on each side of it.
#[derive(Clone, Debug)]
pub struct SineShow {
    leds: usize,
    brightness: u8,
    /// Columns drawn since power-up; the colours go by this.
    drawn: usize,
}

impl SineShow {
    pub const WIDTH: usize = 256;

    pub fn new(leds: usize, brightness: u8) -> Self {
        Self { leds, brightness, drawn: 0 }
    }

    pub fn column(&mut self, column: usize) -> Vec<Rgb> {
        let thickness = self.leds.div_ceil(24);
        let height = 0.5 + 0.4 * (column as f64 * PI / 64.0).sin();
        // A height of exactly one half rounds down.
        let lowest = (height * (self.leds - thickness) as f64 + 0.499).floor() as usize;
        let (third, step) = (self.drawn / 1024, self.drawn / 4 % 256);
        self.drawn += 1;
        let risen = (step * usize::from(self.brightness) / 256) as u8;
        let wheel = |third: usize| {
            let mut channels = [self.brightness - risen, risen, 0];
            channels.rotate_right(third % 3);
            Rgb(channels)
        };
        let mut leds = vec![wheel(third); lowest];
        leds.resize(lowest + thickness, Rgb([self.brightness; 3]));
        leds.resize(self.leds, wheel(third + 1));
        leds
    }
}
