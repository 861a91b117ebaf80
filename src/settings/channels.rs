//! Where a controller's LEDs are among the channels of a sequence or a network stream.

use super::Settings;
use crate::led::white::{KELVINS, of_kelvin};
use std::ops::{Range, RangeInclusive};

/// What `first_channel` may be: as far as a sequence's sparse ranges reach.
pub const FIRST_CHANNELS: RangeInclusive<usize> = 1..=1 << 24;
pub const RGB: usize = 3;
pub const RGBW: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Channels {
    /// That of the first LED's red, from 1.
    pub first: usize,
    /// [`RGB`] or [`RGBW`], if the user has said which.
    pub per_led: Option<usize>,
    /// The red, green and blue that a white channel adds when it is full on.
    pub white: [u8; 3],
}

impl Default for Channels {
    fn default() -> Channels {
        Channels { first: 1, per_led: None, white: [u8::MAX; 3] }
    }
}

impl Channels {
    /// The keys `first_channel` and `channels_per_led`. A white channel gets the colour of `white_kelvin`, once it has been
    /// through `gamma`; the design reports any mistake in those two.
    pub fn read(settings: &mut Settings) -> Channels {
        let per_led = settings.integer("channels_per_led", RGB..=RGBW, RGB);
        let number = |key: &str| settings.entry(key)?.number();
        let kelvin = number("white_kelvin").map(|kelvin| kelvin as u32).filter(|kelvin| KELVINS.contains(kelvin));
        let as_byte = |light: f64| (light.powf(number("gamma").unwrap_or(1.0).recip()) * 255.0).round() as u8;
        Channels {
            white: kelvin.map_or([1.0; 3], of_kelvin).map(as_byte),
            first: settings.integer("first_channel", FIRST_CHANNELS, 1),
            per_led: settings.entry("channels_per_led").map(|_| per_led),
        }
    }

    pub fn per_led(&self) -> usize {
        self.per_led.unwrap_or(RGB)
    }

    /// The channels that so many LEDs take, counted from 0.
    pub fn range(&self, leds: usize) -> Range<usize> {
        self.first - 1..self.first - 1 + self.per_led() * leds
    }

    /// Red, green and blue for each LED of those channels. White adds to all three.
    pub fn to_rgb(self, levels: &[u8]) -> Vec<u8> {
        let mixed = |led: &[u8]| {
            let white = u16::from(led.get(RGB).copied().unwrap_or(0));
            let added = self.white.map(|share| (white * u16::from(share)).div_ceil(u8::MAX.into()) as u8);
            [0, 1, 2].map(|channel| led[channel].saturating_add(added[channel]))
        };
        levels.chunks_exact(self.per_led()).flat_map(mixed).collect()
    }
}
