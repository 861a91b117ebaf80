//! The LEDs that `pixel` drives, and how it treats them.

use super::map::Map;
use crate::led::chip::Chip;
use crate::led::color::Order;

pub const MOST_LEDS: usize = 4096;

#[derive(Clone, Debug)]
pub struct Lights {
    pub chip: Chip,
    pub order: Order,
    /// Of each string.
    pub lengths: Vec<usize>,
    pub map: Map,
    /// The most frames a second.
    pub fps: u32,
    pub brightness: u8,
    /// 0 for none.
    pub current_limit_ma: u64,
    pub dither: bool,
}

impl Lights {
    pub fn count(&self) -> usize {
        self.lengths.iter().sum()
    }

    pub fn longest(&self) -> usize {
        self.lengths.iter().copied().fold(0, usize::max)
    }

    /// Each LED's string and its place on that, in the order of `index`.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        self.lengths
            .iter()
            .enumerate()
            .flat_map(|(string, &length)| (0..length).map(move |position| (string, position)))
    }
}
