//! The sequencer's effects, each with the state that a start resets.

use crate::designs::sequencer::isa::{Color12, FADE_FLOORS, FADE_TOPS};

const SEED: u16 = 0x563;
const ORIGINAL_TAP: u32 = 9;
/// With this tap the low 11 bits take every value but one.
pub const MAXIMAL_TAP: u32 = 8;

/// A 12-bit linear-feedback shift register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lfsr(pub u16);

impl Default for Lfsr {
    fn default() -> Self {
        Self(SEED)
    }
}

impl Lfsr {
    pub fn step(&mut self) {
        self.step_with_tap(ORIGINAL_TAP);
    }

    pub fn step_with_tap(&mut self, tap: u32) {
        let feedback = !(self.0 >> 10 ^ self.0 >> tap) & 1;
        self.0 = (self.0 << 1 | feedback) & 0xFFF;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fade {
    /// The step size, while fading is on.
    step: Option<u8>,
    level: u8,
    floor: u8,
    falling: bool,
}

impl Fade {
    pub fn step(&mut self, floor: u8, top: u8, speed: u8) {
        let step = 1 << speed;
        if self.step != Some(step) {
            *self = Fade { step: Some(step), ..Fade::default() };
        }
        self.floor = FADE_FLOORS[usize::from(floor)].saturating_sub(step);
        self.level = if self.falling { self.level - step } else { self.level + step };
        if self.level >= FADE_TOPS[usize::from(top)] {
            self.falling = true;
        } else if self.level <= self.floor {
            self.falling = false;
        }
    }

    pub fn level(&self) -> Option<u8> {
        self.step.map(|_| self.level)
    }

    pub fn is_midway(&self) -> bool {
        self.level().is_some_and(|level| level != self.floor)
    }
}

/// The rainbow's colour, while it is on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rainbow(pub Option<Color12>);

impl Rainbow {
    pub fn step(&mut self) {
        let mut channels = self.0.map_or([15, 0, 0], Color12::channels);
        let falling = match channels {
            [1..=15, _, 0] => 0,
            [_, 1..=15, _] => 1,
            _ => 2,
        };
        channels[falling] -= 1;
        channels[(falling + 1) % 3] += 1;
        self.0 = Some(Color12::from_channels(channels));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sweep {
    cursor: usize,
    position: usize,
    inward: bool,
    turning: bool,
    colors: (u16, u16),
    lfsr: Lfsr,
}

impl Default for Sweep {
    fn default() -> Self {
        let lfsr = Lfsr::default();
        Self { cursor: 0, position: 0, inward: false, turning: false, colors: (0x00F, 0x0F0), lfsr }
    }
}

impl Sweep {
    const PAIRS: [(u16, u16); 4] = [(0x080, 0x00F), (0x800, 0x00F), (0x08F, 0x80F), (0x800, 0x0F0)];

    /// The next write: its LED, brightness and colour.
    pub fn step(&mut self, leds: usize, extra: usize, brightness: u8) -> (usize, u8, Color12) {
        let (led, block) = (self.cursor, self.position..=self.position + extra);
        let fits = *block.end() < leds;
        let (left, right) = (Color12(self.colors.0), Color12(self.colors.1));
        let (brightness, color) = match (block.contains(&led), fits && block.contains(&(leds - 1 - led))) {
            (true, true) => {
                let sum = [0, 1, 2].map(|i| (left.channels()[i] + right.channels()[i]).min(15));
                (brightness.saturating_add(brightness / 2), Color12::from_channels(sum))
            }
            (true, false) => (brightness, left),
            (false, true) => (brightness, right),
            (false, false) => (brightness, Color12(0)),
        };
        self.cursor = (led + 1) % leds;
        if self.cursor == leds / 3 {
            self.turning = self.inward && self.position == 0;
            if self.turning {
                self.inward = false;
            } else if !self.inward && fits {
                self.position += 1;
            } else {
                self.inward = true;
                self.position = self.position.saturating_sub(1);
            }
        }
        if self.cursor == 2 * leds / 3 {
            self.lfsr.step();
            if self.turning {
                self.colors = Self::PAIRS[usize::from(self.lfsr.0 >> 10)];
            }
        }
        (led, brightness, color)
    }
}
