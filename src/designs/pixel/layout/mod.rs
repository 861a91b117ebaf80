//! The LEDs that `pixel` drives, how it treats them, and the inputs beside them.

pub mod inputs;
pub mod map;
pub mod pace;
pub mod panel;
pub mod segment;
mod settings;
pub mod strings;

use crate::led::chip::Chip;
use crate::led::power::Power;
use crate::led::shown::Coding;
use crate::led::white::WhiteDie;
use inputs::Inputs;
use map::Map;
use panel::Panel;
use strings::LedString;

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
    /// A panel's rows count as strings.
    pub strings: Vec<LedString>,
    pub map: Map,
    /// What red, green and blue are multiplied by, in 256ths.
    pub white_balance: [u16; 3],
    /// The temperature of an RGBW chip's white die, if the project gives it.
    pub white_kelvin: Option<u32>,
    /// For sequences and streamed frames.
    pub gamma: f64,
    /// The most frames a second.
    pub fps: u32,
    pub brightness: u8,
    /// 0 for none.
    pub current_limit_ma: u64,
    pub dither: bool,
    /// The show resumes this long after the last live frame; 0 for never.
    pub idle_seconds: u64,
    pub inputs: Inputs,
    /// `led_power` has a pin. It is false until the pins are known.
    pub has_power_switch: bool,
}

impl Lights {
    pub fn chip(&self) -> Option<Chip> {
        if let Output::Strings(chip) = self.output { Some(chip) } else { None }
    }

    pub fn panel(&self) -> Option<&Panel> {
        if let Output::Panel(panel) = &self.output { Some(panel) } else { None }
    }

    /// Its panels' rows need a second bank of block RAM.
    pub fn has_long_chain(&self) -> bool {
        self.panel().is_some_and(|panel| panel.columns() > panel::BANK_COLUMNS)
    }

    pub fn power(&self) -> Power {
        match self.output {
            Output::Strings(chip) => match chip.power() {
                Power::Rgbw { volts, .. } => Power::Rgbw { die: self.white_kelvin.map(WhiteDie::of_kelvin), volts },
                other => other,
            },
            Output::Panel(panel) => Power::Panel(panel.scan as u8),
        }
    }

    pub fn coding(&self) -> Coding {
        let of_chip = self.chip().map_or(Coding::Bytes, |chip| chip.coding);
        self.power().white_die().map_or(of_chip, Coding::WithWhite)
    }

    /// The most that any picture draws, at the project's brightness and within its limit.
    pub fn max_milliamps(&self) -> u64 {
        let full = (self.power().max_milliamps(self.count()) * u64::from(self.brightness)).div_ceil(u8::MAX.into());
        if self.current_limit_ma == 0 { full } else { full.min(self.current_limit_ma) }
    }

    pub fn count(&self) -> usize {
        self.strings.iter().map(|string| string.leds).sum()
    }

    pub fn longest_wire(&self) -> usize {
        self.strings.iter().map(LedString::wire_length).fold(0, usize::max)
    }

    /// It is the same on every string.
    pub fn bytes_per_led(&self) -> usize {
        self.strings[0].order.channels().len() * self.coding().bytes_per_channel()
    }

    pub fn has_white(&self) -> bool {
        self.strings[0].order.has_white()
    }

    /// Each LED's string and its position on that wire, in the order of `index`.
    pub fn wire_places(&self) -> impl Iterator<Item = (usize, usize)> {
        let strings = self.strings.iter().enumerate();
        strings.flat_map(|(number, string)| (0..string.leds).map(move |place| (number, string.wire_position(place))))
    }

    /// What is unusual about a string's wiring.
    pub fn describe_string(&self, string: usize) -> Option<String> {
        self.strings.get(string)?.describe(self.chip()?.default_order())
    }
}
