//! How shows lie in the flash. docs/processor.md has the same as a table.
//!
//! Each is a header, then the processor's memory from address 0, then a check of both. Words have their
//! most significant byte first.

use super::compiler::Executable;
use super::lights::{Lights, MOST_LEDS};
use crate::blocks::led::LANES;
use crate::blocks::time_base::TimeBase;
use crate::board::clock::ClockRate;
use crate::led::chip::{BIT_NS, DOTSTAR_HZ, LATCH_US, dotstar_closing_words};
use crate::picture::directory::ADDRESS;

const VERSION: u8 = 1;
/// The second half is a word for each string.
pub const HEADER_WORDS: usize = 2 * LANES;
/// It leaves 0 once it has taken in its own value.
pub const CHECK: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_MPEG_2);
/// Every byte of each string's first LED has this level when there is no show.
pub const SIGNAL_LEVEL: u8 = 4;
/// The cycles in which the sender makes one string's byte.
pub const BYTE_CYCLES: u64 = 7;

/// The slowest that dither may repeat.
const FLICKER_HZ: f64 = 50.0;
const MOST_DITHER_BITS: u32 = 4;
/// More than any frame's drive.
const NO_LIMIT: u64 = 1 << 30;
/// A refresh may begin this many cycles late, and its end take this many to be seen.
const SLACK_CYCLES: u64 = 200;

/// Tells a show that was made for this logic from anything else.
pub fn signature(lights: &Lights) -> u32 {
    let kind = lights.chip.power() as u8 * 2 + u8::from(lights.chip.is_clocked());
    u32::from_be_bytes([b'G', b'L', 0x80 | VERSION, kind << 4 | (lights.lengths.len() - 1) as u8])
}

/// What a header says of time and of light.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// The least from one frame's start to the next.
    pub frame_cycles: u64,
    /// From one refresh's start to the next.
    pub refresh_cycles: u64,
    /// From a refresh's start until the LEDs have it.
    pub sending_cycles: u64,
    /// The most that a frame's drive may come to once it is scaled, in 256ths of a byte.
    pub budget: u64,
    /// The same, less what rounding every byte up would add.
    pub rounded_budget: u64,
    pub dither_bits: u32,
}

impl Pace {
    pub fn new(lights: &Lights, rate: ClockRate) -> Pace {
        let (longest, channels) = (lights.longest() as u64, lights.order.channels().len() as u64);
        let (sending_cycles, refresh_cycles) = if lights.chip.is_clocked() {
            let word_cycles = 32 * 2 * rate.cycles(0.5e9 / DOTSTAR_HZ as f64);
            let shown = word_cycles * (1 + longest + dotstar_closing_words(longest as usize));
            (shown, word_cycles * (1 + longest + dotstar_closing_words(MOST_LEDS)))
        } else {
            let wire = 8 * channels * longest * rate.cycles(BIT_NS.into());
            (wire, wire + TimeBase::ticks_at_least(rate, LATCH_US.into()) * TimeBase::tick_cycles(rate))
        };
        let refresh_cycles = refresh_cycles + SLACK_CYCLES;
        let power = lights.chip.power();
        let budget = match lights.current_limit_ma {
            0 => NO_LIMIT,
            limit => NO_LIMIT.min(256 * (limit as f64 / power.milliamps_per_step()) as u64),
        };
        // A budget that full white keeps to needs no room.
        let most = 256 * lights.count() as u64 * power.drive([255; 3]).max(power.drive([255, 255, 0]));
        let rounding = if budget >= most {
            0
        } else {
            256 * lights.count() as u64 * power.drive([1; 3]).max(if channels == 4 { 3 } else { 0 })
        };
        let refreshes = rate.hz() / refresh_cycles as f64 / FLICKER_HZ;
        Pace {
            frame_cycles: rate.cycles(1e9 / f64::from(lights.fps)),
            refresh_cycles,
            sending_cycles: sending_cycles + BYTE_CYCLES * lights.lengths.len() as u64,
            budget,
            rounded_budget: budget.saturating_sub(rounding),
            dither_bits: if lights.dither { (refreshes as u32).max(1).ilog2().min(MOST_DITHER_BITS) } else { 0 },
        }
    }

    /// The bits of the offset that vary from refresh to refresh.
    pub fn dither_mask(&self) -> u8 {
        !(u8::MAX >> self.dither_bits)
    }

    /// Half of the least step.
    pub fn rounding(&self) -> u8 {
        0x80 >> self.dither_bits
    }
}

fn header(lights: &Lights, pace: &Pace, executable: &Executable, next: usize) -> Vec<u32> {
    let halves = |upper: usize, lower: usize| (upper << 16 | lower) as u32;
    let order = lights.order.channels().iter().rev().fold(0, |order, channel| order << 2 | channel);
    let mut words = vec![
        signature(lights),
        next as u32,
        halves(executable.code_words(), executable.words.len()),
        halves(lights.count() - 1, lights.longest() - 1),
        pace.frame_cycles as u32,
        pace.refresh_cycles as u32,
        pace.rounded_budget as u32,
        pace.budget as u32,
        u32::from_be_bytes([lights.brightness, pace.dither_mask(), pace.rounding(), order]),
    ];
    words.resize(HEADER_WORDS - LANES, 0);
    words.extend(
        lights.lengths.iter().scan(0, |first, &length| Some(halves(length, std::mem::replace(first, *first + length)))),
    );
    words.resize(HEADER_WORDS, 0);
    words
}

pub fn show_bytes(executable: &Executable) -> usize {
    4 * (HEADER_WORDS + executable.words.len() + 1)
}

/// The flash's contents from [`ADDRESS`] on. The last show leads back to the first.
pub fn pack(lights: &Lights, rate: ClockRate, shows: &[&Executable]) -> Vec<u8> {
    let (pace, mut packed) = (Pace::new(lights, rate), Vec::new());
    for (index, executable) in shows.iter().enumerate() {
        let next = ADDRESS + if index + 1 < shows.len() { packed.len() + show_bytes(executable) } else { 0 };
        let (words, start) = (header(lights, &pace, executable, next), packed.len());
        packed.extend(words.iter().chain(&executable.words).flat_map(|word| word.to_be_bytes()));
        packed.extend(CHECK.checksum(&packed[start..]).to_be_bytes());
    }
    packed
}
