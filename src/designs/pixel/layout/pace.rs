//! How often the LEDs can be refreshed, and how much they may draw.

use super::{Lights, Output};
use crate::blocks::hub75::PLANES;
use crate::blocks::time_base::TimeBase;
use crate::board::clock::ClockRate;
use crate::designs::pixel::isa::MAX_LEDS;
use crate::led::chip::{BIT_NS, Chip, DOTSTAR_HZ, LATCH_US, Wire, dotstar_end_words};
use crate::led::power::Power;
use crate::led::shown::Coding;

/// The cycles in which the sender makes one string's byte. A white die of a known colour takes one more.
pub fn byte_cycles(power: Power) -> u64 {
    7 + u64::from(power.white_die().is_some())
}

/// The cycles that such a die adds to the painting of an LED: one for each bit of its level.
pub fn extraction_cycles(power: Power) -> u64 {
    power.white_die().map_or(0, |_| u16::BITS.into())
}

/// The cycles for which the limiter works at the start of a refresh.
pub const LIMITER_CYCLES: u64 = 38;

/// The brightness button turns the lights off once it has been held for this many slow ticks, which is a second.
pub const HOLD_SLOW_TICKS: u64 = 196;

/// `led_power` rises this many slow ticks before the first frame, which make 100 ms or more, and falls this many after the lights
/// have gone off.
pub const POWER_UP_SLOW_TICKS: u64 = 21;
pub const POWER_DOWN_SLOW_TICKS: u64 = 196;

/// A limited picture is dithered if the room for that takes less than one part in this many of the limit.
const DITHER_SHARE: u64 = 5;
/// The slowest that dither may repeat.
const FLICKER_HZ: f64 = 50.0;
const MAX_DITHER_BITS: u32 = 4;
/// More than any frame's drive.
const NO_LIMIT: u64 = 1 << 22;
/// A refresh may begin this many cycles late, and its end take this many to be seen.
const SLACK_CYCLES: u64 = 200;

/// What a header says of time and of light.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// The least from one frame's start to the next.
    pub frame_cycles: u64,
    /// From one refresh's start to the next.
    pub refresh_cycles: u64,
    /// From a refresh's start until the LEDs have it.
    pub sending_cycles: u64,
    /// The most that a frame's drive may come to once it is scaled, in steps of a byte.
    pub budget: u64,
    /// The current limit, less what rounding every byte up would add. Where that room is cheap, `budget` is this too.
    pub rounded_budget: u64,
    pub dither_bits: u32,
}

/// From a refresh's start until the LEDs have it, and until the next can begin.
fn refresh_cycles(lights: &Lights, rate: ClockRate) -> (u64, u64) {
    let (longest, bytes) = (lights.longest_wire() as u64, lights.bytes_per_led() as u64);
    let (sending, whole) = match lights.output {
        // Each LED of the first two rows takes four cycles, before the driver begins.
        Output::Panel(panel) => {
            return (8 * panel.columns() as u64 + panel.refresh_cycles(rate), panel.refresh_cycles(rate));
        }
        Output::Strings(Chip { wire: Wire::Clocked(chip), .. }) => {
            let word_cycles = chip.word_bits() * 2 * rate.cycles(0.5e9 / DOTSTAR_HZ as f64);
            let shown = word_cycles * (chip.start_words() + longest + dotstar_end_words(longest as usize));
            (shown, word_cycles * (chip.start_words() + longest + dotstar_end_words(MAX_LEDS)))
        }
        Output::Strings(_) => {
            let wire = 8 * bytes * longest * rate.cycles(BIT_NS.into());
            (wire, wire + TimeBase::ticks_at_least(rate, LATCH_US.into()) * TimeBase::tick_cycles(rate))
        }
    };
    (sending + (byte_cycles(lights.power()) + 1) * lights.strings.len() as u64, whole + SLACK_CYCLES)
}

impl Pace {
    pub fn new(lights: &Lights, rate: ClockRate) -> Pace {
        let (sending_cycles, refresh_cycles) = refresh_cycles(lights, rate);
        let (power, is_panel) = (lights.power(), lights.panel().is_some());
        let steps = (lights.current_limit_ma as f64 / power.milliamps_per_step()) as u64;
        let limit = match lights.current_limit_ma {
            0 => NO_LIMIT,
            // A panel's ten planes come to a little more than eight bits do.
            _ if is_panel => NO_LIMIT.min(steps * 255 / 256),
            _ => NO_LIMIT.min(steps),
        };
        // A limit that full white keeps to needs no room.
        let most = lights.count() as u64 * power.max_drive();
        let rounds = !is_panel && lights.coding() != Coding::Words;
        // Of four dies, one is always off.
        let lit_dies = if power == Power::Series { 1 } else { 3 };
        let room = if limit < most && rounds { lights.count() as u64 * lit_dies } else { 0 };
        let refreshes = rate.hz() / refresh_cycles as f64 / FLICKER_HZ;
        let dither_bits =
            if lights.dither && rounds { (refreshes as u32).max(1).ilog2().min(MAX_DITHER_BITS) } else { 0 };
        Pace {
            frame_cycles: rate.cycles(1e9 / f64::from(lights.fps)),
            refresh_cycles,
            sending_cycles,
            budget: if dither_bits > 0 && DITHER_SHARE * room < limit { limit - room } else { limit },
            rounded_budget: limit.saturating_sub(room),
            dither_bits,
        }
    }

    /// The bits of the offset that vary from refresh to refresh.
    pub fn dither_mask(&self) -> u8 {
        !(u8::MAX >> self.dither_bits)
    }

    /// The least scale at which a channel that is full on still gives some light, as a fraction.
    pub fn least_scale(&self, lights: &Lights) -> f64 {
        // Levels that are rounded down need a bit to spare.
        let bits = match lights.coding() {
            _ if lights.panel().is_some() => PLANES as u32 - 1,
            Coding::Words => u16::BITS - 1,
            _ => u8::BITS + self.dither_bits,
        };
        0.5_f64.powi(bits as i32)
    }

    /// Half of the least step.
    pub fn rounding(&self) -> u8 {
        0x80 >> self.dither_bits
    }
}
