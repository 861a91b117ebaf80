//! The LEDs that `pixel` drives, and how it treats them.

pub mod map;
pub mod pace;
pub mod panel;
mod settings;

use crate::led::chip::Chip;
use crate::led::color::Order;
use crate::led::power::Power;
use map::Map;
use panel::Panel;

/// The value of `chip` that stands for a HUB75 panel.
pub const PANEL_CHIP: &str = "hub75";

#[derive(Clone, Copy, Debug)]
pub enum Output {
    Strings(Chip),
    Panel(Panel),
}

#[derive(Clone, Debug)]
pub struct Lights {
    pub output: Output,
    pub order: Order,
    /// Of each string. A panel's rows count as strings.
    pub lengths: Vec<usize>,
    pub map: Map,
    /// The most frames a second.
    pub fps: u32,
    pub brightness: u8,
    /// 0 for none.
    pub current_limit_ma: u64,
    pub dither: bool,
    /// The show resumes this long after the last live frame; 0 for never.
    pub idle_seconds: u64,
}

impl Lights {
    pub fn chip(&self) -> Option<Chip> {
        if let Output::Strings(chip) = self.output { Some(chip) } else { None }
    }

    pub fn panel(&self) -> Option<&Panel> {
        if let Output::Panel(panel) = &self.output { Some(panel) } else { None }
    }

    pub fn power(&self) -> Power {
        match self.output {
            Output::Strings(chip) => chip.power(),
            Output::Panel(panel) => Power::Panel(panel.scan as u8),
        }
    }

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
