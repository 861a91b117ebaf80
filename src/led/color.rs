//! Colours as LEDs receive them.

use std::fmt;

/// A colour as an LED receives it: 8 bits a channel, in proportion to the light given off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub const BLACK: Rgb = Rgb([0; 3]);
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "{:06x}", u32::from_be_bytes([0, red, green, blue]))
    }
}

/// The order in which a chip takes its bytes, as channel numbers: red 0, green 1, blue 2, white 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order {
    channels: [u8; 4],
    len: usize,
}

const LETTERS: [char; 4] = ['r', 'g', 'b', 'w'];

impl Order {
    pub const RGB: Order = Order { channels: [0, 1, 2, 3], len: 3 };

    /// Reads an arrangement of `rgb` or `rgbw`, in either letter case.
    pub fn parse(text: &str) -> Option<Order> {
        let letters: Vec<char> = text.to_lowercase().chars().collect();
        let len = letters.len();
        if !(3..=4).contains(&len) {
            return None;
        }
        let mut channels = [3; 4];
        for (channel, letter) in (0..).zip(&LETTERS[..len]) {
            channels[letters.iter().position(|given| given == letter)?] = channel;
        }
        Some(Order { channels, len })
    }

    pub fn channels(&self) -> &[u8] {
        &self.channels[..self.len]
    }

    pub fn has_white(&self) -> bool {
        self.len == 4
    }

    /// The wire bytes of a colour, for a chip with no white.
    pub fn encode(&self, color: Rgb) -> [u8; 3] {
        [0, 1, 2].map(|place| color.0[usize::from(self.channels[place])])
    }

    /// Red, green, blue and white, from levels as they are on the wire.
    pub fn arrange<T: Copy + Default>(&self, sent: impl Iterator<Item = T>) -> [T; 4] {
        let mut levels = [T::default(); 4];
        self.channels().iter().zip(sent).for_each(|(&channel, level)| levels[usize::from(channel)] = level);
        levels
    }

    /// The colour that an LED shows for these wire bytes. White adds to all three channels.
    pub fn decode(&self, bytes: &[u8]) -> Rgb {
        let levels = self.arrange(bytes.iter().copied());
        Rgb([0, 1, 2].map(|channel| levels[channel].saturating_add(levels[3])))
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.channels().iter().try_for_each(|&channel| write!(f, "{}", LETTERS[usize::from(channel)]))
    }
}
