//! What an LED shows, in as much detail as its chip has.

use super::color::{Order, Rgb};
use super::white::WhiteDie;
use std::fmt;

/// A word of all ones over a byte of all ones.
pub const WORD_STEPS_PER_BYTE: u16 = 257;

/// How a chip's bytes stand for light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coding {
    /// One for each channel. Any white adds to red, green and blue alike.
    Bytes,
    /// Two for each channel, the high one first.
    Words,
    /// One for each of four channels, with a white of a known colour.
    WithWhite(WhiteDie),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shown {
    Bytes(Rgb),
    Words([u16; 3]),
    /// Red, green, blue and white.
    WithWhite([u8; 4], WhiteDie),
}

impl Coding {
    pub fn bytes_per_channel(self) -> usize {
        if self == Coding::Words { 2 } else { 1 }
    }

    pub fn black(self) -> Shown {
        match self {
            Coding::Bytes => Shown::Bytes(Rgb::BLACK),
            Coding::Words => Shown::Words([0; 3]),
            Coding::WithWhite(die) => Shown::WithWhite([0; 4], die),
        }
    }

    /// What an LED shows for these wire bytes.
    pub fn decode(self, order: Order, bytes: &[u8]) -> Shown {
        match self {
            Coding::Bytes => Shown::Bytes(order.decode(bytes)),
            Coding::Words => {
                let [red, green, blue, _] = order.arrange(bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes));
                Shown::Words([red, green, blue])
            }
            Coding::WithWhite(die) => Shown::WithWhite(order.arrange(bytes.iter().copied()), die),
        }
    }
}

impl Shown {
    /// A picture of LEDs that take bytes.
    pub fn all(leds: &[Rgb]) -> Vec<Shown> {
        leds.iter().copied().map(Shown::Bytes).collect()
    }

    pub fn coding(self) -> Coding {
        match self {
            Shown::Bytes(_) => Coding::Bytes,
            Shown::Words(_) => Coding::Words,
            Shown::WithWhite(_, die) => Coding::WithWhite(die),
        }
    }

    /// Its red, green and blue light, each from 0 to 255.
    pub fn light(self) -> [f32; 3] {
        match self {
            Shown::Bytes(Rgb(bytes)) => bytes.map(f32::from),
            Shown::Words(words) => words.map(|word| f32::from(word) / f32::from(WORD_STEPS_PER_BYTE)),
            Shown::WithWhite(bytes, WhiteDie(shares)) => [0, 1, 2].map(|channel| {
                let from_white = f32::from(bytes[3]) * f32::from(shares[channel]) / f32::from(u16::MAX);
                (f32::from(bytes[channel]) + from_white).min(u8::MAX.into())
            }),
        }
    }

    /// That light, to the nearest byte.
    pub fn rgb(self) -> Rgb {
        if let Shown::Bytes(color) = self { color } else { Rgb(self.light().map(|channel| channel.round() as u8)) }
    }

    /// As a trace has it, which is with no white of its own.
    pub fn traced(self) -> Shown {
        if let Shown::WithWhite(..) = self { Shown::Bytes(self.rgb()) } else { self }
    }

    /// Its channels side by side, with red the highest.
    pub fn packed(self) -> u64 {
        match self {
            Shown::Words(words) => words.into_iter().fold(0, |packed, word| packed << u16::BITS | u64::from(word)),
            _ => self.rgb().0.into_iter().fold(0, |packed, byte| packed << u8::BITS | u64::from(byte)),
        }
    }
}

impl From<Rgb> for Shown {
    fn from(color: Rgb) -> Shown {
        Shown::Bytes(color)
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Shown::Bytes(color) => color.fmt(f),
            Shown::Words(_) => write!(f, "{:012x}", self.packed()),
            Shown::WithWhite(bytes, _) => write!(f, "{:08x}", u32::from_be_bytes(bytes)),
        }
    }
}
