//! Fitting the language's colours to an instruction's 12 bits.

use crate::designs::sequencer::isa::Color12;
use crate::led::color::Rgb;
use crate::led::named::NAMED;

/// Red, green and blue from 0 to 1, in proportion to an LED's light.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color(pub [f64; 3]);

/// A name for the colour, or else its three digits.
pub fn spelled(color: Color12) -> String {
    let digits: String = color.channels().iter().map(|channel| format!("{channel:x}")).collect();
    NAMED.iter().find(|(_, known)| *known == digits).map_or(format!("#{digits}"), |(name, _)| (*name).to_owned())
}

/// The eye's response to light, roughly.
fn lightness(light: f64) -> f64 {
    light.powf(0.45)
}

impl Color {
    pub fn nearest(self) -> Color12 {
        Color12::from_channels(self.0.map(|channel| (channel * 15.0).round() as u8))
    }

    pub fn is_exact(self) -> bool {
        self.0.iter().all(|channel| ((channel * 15.0).round() - channel * 15.0).abs() < 1e-6)
    }

    pub fn mixed(self, other: Color, part: f64) -> Color {
        Color([0, 1, 2].map(|channel| self.0[channel] + (other.0[channel] - self.0[channel]) * part))
    }

    /// The 12-bit colour and the brightness that come nearest to this colour at `brightness`. A dark
    /// colour becomes a bright one turned down, which keeps more of its hue.
    pub fn fitted(self, brightness: u8) -> (Color12, u8) {
        if self.is_exact() {
            return (self.nearest(), brightness);
        }
        let peak = self.peak();
        (Color(self.0.map(|channel| channel / peak)).nearest(), (f64::from(brightness) * peak).round() as u8)
    }

    /// Whether `shown` has plainly another hue than this colour, or none at all.
    pub fn differs_visibly(self, shown: Rgb) -> bool {
        let shown = Color(shown.0.map(f64::from));
        let share = |color: Color, channel: usize| {
            if color.peak() == 0.0 { 0.0 } else { lightness(color.0[channel] / color.peak()) }
        };
        (0..3).any(|channel| (share(self, channel) - share(shown, channel)).abs() > 0.12)
    }

    fn peak(self) -> f64 {
        self.0.into_iter().fold(0.0, f64::max)
    }
}
