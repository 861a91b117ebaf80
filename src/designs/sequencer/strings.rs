//! The LEDs that a sequencer drives, and the tempo that follows from them.

use super::isa::Opcode;
use crate::led::chip::{BIT_NS, Chip, DOTSTAR_HZ, LATCH_US, dotstar_frame_bits};
use crate::led::color::Order;

/// The two sequencer designs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Ring,
    Star,
}

impl Shape {
    pub fn name(self) -> &'static str {
        match self {
            Shape::Ring => "ring",
            Shape::Star => "star",
        }
    }

    /// The opcode that does nothing on this design.
    pub fn unused_opcode(self) -> Opcode {
        match self {
            Shape::Ring => Opcode::Points,
            Shape::Star => Opcode::Sweep,
        }
    }
}

/// A picture that lasts this long is never skipped.
const NEVER_SKIPPED_US: u64 = 5000;
/// What a frame may take beyond its bits and latch: the latch is counted in ticks and is a tenth longer on the
/// internal oscillator, and a frame takes a moment to start.
const FRAME_SLACK_US: u64 = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Strings {
    pub shape: Shape,
    pub chip: Chip,
    pub order: Order,
    /// How many strings there are.
    pub count: usize,
    /// LEDs that a pattern can address on each string.
    pub leds: usize,
    /// Where along the wire the pattern's LED 0 sits.
    pub rotation: usize,
    /// The wire carries `leds` more LEDs, which repeat the first.
    pub double_sided: bool,
    /// No write is brighter than this.
    pub brightness_cap: u8,
}

impl Strings {
    /// The LEDs of the board that this design was made for.
    pub fn standard(shape: Shape) -> Strings {
        let chip = Chip::named("ws2812b").expect("the chip table holds the WS2812B");
        let (count, leds) = match shape {
            Shape::Ring => (1, 24),
            Shape::Star => (8, 7),
        };
        let order = chip.default_order();
        Strings { shape, chip, order, count, leds, rotation: 0, double_sided: false, brightness_cap: u8::MAX }
    }

    /// LEDs on each wire.
    pub fn wired_leds(&self) -> usize {
        self.leds << usize::from(self.double_sided)
    }

    /// From the start of one frame to the earliest start of the next.
    fn frame_us(&self) -> u64 {
        let leds = self.wired_leds() as u64;
        let wire_us = if self.chip.is_clocked() {
            (dotstar_frame_bits(self.wired_leds()) * 1_000_000).div_ceil(DOTSTAR_HZ)
        } else {
            let bits = 8 * leds * self.order.channels().len() as u64;
            bits * u64::from(BIT_NS) / 1000 + u64::from(LATCH_US)
        };
        wire_us + FRAME_SLACK_US
    }

    /// What a write lasts. This is the originals' figure, which is less than a frame and its latch,
    /// so a run of writes skips a picture now and then. Where that could skip one that lasts
    /// long enough to be missed, a write lasts a whole frame instead.
    pub fn write_us(&self) -> u64 {
        let overhead = match self.shape {
            Shape::Ring => 89,
            Shape::Star => 110,
        };
        let original = 30 * self.leds as u64 + overhead;
        if self.frame_us() < NEVER_SKIPPED_US { original } else { original.max(self.frame_us()) }
    }

    /// What a Show lasts: always a whole frame, so none is skipped.
    pub fn show_us(&self) -> u64 {
        self.write_us().max(self.frame_us())
    }
}
