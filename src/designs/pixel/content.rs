//! How shows lie in the flash. docs/processor.md has the same as a table.
//!
//! Each is a record: a header, the processor's memory from address 0, and a check of both. Words have their most
//! significant byte first. The first record leads past the data that shows read for themselves: the map, and the clips.

use super::isa::{Instruction, MOST_LEDS, Opcode};
use super::lights::{Lights, Output};
use crate::blocks::led::LANES;
use crate::blocks::time_base::TimeBase;
use crate::board::clock::ClockRate;
use crate::led::chip::{BIT_NS, DOTSTAR_HZ, LATCH_US, dotstar_closing_words};
use crate::led::power::Power;
use crate::picture::directory::ADDRESS;

const VERSION: u8 = 1;
/// The second half is a word for each string.
pub const HEADER_WORDS: usize = 2 * LANES;
/// Where the map lies, behind [`Record::signpost`].
pub const DATA_ADDRESS: usize = ADDRESS + 4 * (HEADER_WORDS + 2);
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
    let (kind, size) = match lights.output {
        Output::Strings(chip) => {
            let dies = [Power::Rgb, Power::Rgbw].iter().take_while(|&&power| power != chip.power()).count();
            (2 * dies + usize::from(chip.is_clocked()), lights.lengths.len())
        }
        Output::Panel(panel) => (7 + panel.height / 16, panel.width / 16),
    };
    u32::from_be_bytes([b'G', b'L', 0x80 | VERSION, (kind << 4 | (size - 1)) as u8])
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

/// From a refresh's start until the LEDs have it, and until the next can begin.
fn refresh_cycles(lights: &Lights, rate: ClockRate) -> (u64, u64) {
    let (longest, channels) = (lights.longest() as u64, lights.order.channels().len() as u64);
    let (sending, whole) = match lights.output {
        // Each channel of the first row takes a cycle, before the driver begins.
        Output::Panel(panel) => {
            return (6 * panel.columns() as u64 + panel.refresh_cycles(rate), panel.refresh_cycles(rate));
        }
        Output::Strings(chip) if chip.is_clocked() => {
            let word_cycles = 32 * 2 * rate.cycles(0.5e9 / DOTSTAR_HZ as f64);
            let shown = word_cycles * (1 + longest + dotstar_closing_words(longest as usize));
            (shown, word_cycles * (1 + longest + dotstar_closing_words(MOST_LEDS)))
        }
        Output::Strings(_) => {
            let wire = 8 * channels * longest * rate.cycles(BIT_NS.into());
            (wire, wire + TimeBase::ticks_at_least(rate, LATCH_US.into()) * TimeBase::tick_cycles(rate))
        }
    };
    (sending + BYTE_CYCLES * lights.lengths.len() as u64, whole + SLACK_CYCLES)
}

impl Pace {
    pub fn new(lights: &Lights, rate: ClockRate) -> Pace {
        let (sending_cycles, refresh_cycles) = refresh_cycles(lights, rate);
        let power = lights.power();
        let budget = match lights.current_limit_ma {
            0 => NO_LIMIT,
            // A panel's ten planes come to a thousandth more than eight bits do.
            limit if lights.panel().is_some() => NO_LIMIT.min(255 * (limit as f64 / power.milliamps_per_step()) as u64),
            limit => NO_LIMIT.min(256 * (limit as f64 / power.milliamps_per_step()) as u64),
        };
        // A budget that full white keeps to needs no room.
        let most = 256 * lights.count() as u64 * power.drive([255; 3]).max(power.drive([255, 255, 0]));
        let rounding = if budget >= most || lights.panel().is_some() {
            0
        } else {
            256 * lights.count() as u64 * power.drive([1; 3]).max(if lights.order.has_white() { 3 } else { 0 })
        };
        let refreshes = rate.hz() / refresh_cycles as f64 / FLICKER_HZ;
        Pace {
            frame_cycles: rate.cycles(1e9 / f64::from(lights.fps)),
            refresh_cycles,
            sending_cycles,
            budget,
            rounded_budget: budget.saturating_sub(rounding),
            dither_bits: if lights.dither && lights.panel().is_none() {
                (refreshes as u32).max(1).ilog2().min(MOST_DITHER_BITS)
            } else {
                0
            },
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

/// One show, as the loader takes it.
#[derive(Clone, Debug, Default)]
pub struct Record {
    /// The processor's memory, from address 0.
    pub words: Vec<u32>,
    pub code_words: usize,
    /// The least from one frame's start to the next.
    pub frame_cycles: u64,
}

impl Record {
    /// It only leads on, past the data, to the first show.
    pub fn signpost() -> Record {
        Record {
            words: vec![Instruction { opcode: Opcode::Halt, d: 0, a: 0, b: 0 }.encode()],
            code_words: 1,
            frame_cycles: 0,
        }
    }

    pub fn byte_count(&self) -> usize {
        4 * (HEADER_WORDS + self.words.len() + 1)
    }

    /// `next` is the address of the show after it.
    pub fn bytes(&self, lights: &Lights, rate: ClockRate, next: usize) -> Vec<u8> {
        let halves = |upper: usize, lower: usize| (upper << 16 | lower) as u32;
        let pace = Pace::new(lights, rate);
        let order = lights.order.channels().iter().rev().fold(0, |order, channel| order << 2 | channel);
        let mut header = vec![
            signature(lights),
            next as u32,
            halves(self.code_words, self.words.len()),
            halves(lights.count() - 1, lights.longest() - 1),
            self.frame_cycles as u32,
            pace.refresh_cycles as u32,
            pace.rounded_budget as u32,
            pace.budget as u32,
            u32::from_be_bytes([lights.brightness, pace.dither_mask(), pace.rounding(), order]),
            halves(identity(lights).into(), lights.idle_seconds as usize),
        ];
        header.resize(HEADER_WORDS - LANES, 0);
        header.extend(
            lights
                .lengths
                .iter()
                .scan(0, |first, &length| Some(halves(length, std::mem::replace(first, *first + length)))),
        );
        header.resize(HEADER_WORDS, 0);
        let mut bytes: Vec<u8> = header.iter().chain(&self.words).flat_map(|word| word.to_be_bytes()).collect();
        bytes.extend(CHECK.checksum(&bytes).to_be_bytes());
        bytes
    }

    /// The record that some bytes begin with.
    pub fn read(bytes: &[u8]) -> Option<Record> {
        let words: Vec<u32> = bytes.as_chunks().0.iter().copied().map(u32::from_be_bytes).collect();
        let (header, body) = words.split_at_checked(HEADER_WORDS)?;
        let words = body.get(..header[2] as usize & 0xFFFF)?.to_vec();
        Some(Record { words, code_words: header[2] as usize >> 16, frame_cycles: header[4].into() })
    }
}

/// Stands for all that an upload must have in common with what was flashed.
pub fn identity(lights: &Lights) -> u16 {
    let numbers = [signature(lights), lights.current_limit_ma as u32].into_iter();
    let numbers = numbers.chain(lights.lengths.iter().map(|&length| length as u32)).flat_map(u32::to_be_bytes);
    CHECK.checksum(&[&numbers.collect::<Vec<u8>>(), lights.order.channels(), &lights.map.bytes()].concat()) as u16
}

/// Adds the check that `flash.js` reads, of the bytes from `start` on.
pub fn append_check(bytes: &mut Vec<u8>, start: usize) {
    let check = bytes[start..].iter().fold(1_u16, |check, &byte| check.wrapping_mul(3).wrapping_add(byte.into()));
    bytes.extend(check.to_be_bytes());
}

/// The flash's contents from [`ADDRESS`] on. The first record plays only at power-up, and the last leads to the second.
pub fn pack(lights: &Lights, rate: ClockRate, data: &[u8], records: &[Record]) -> Vec<u8> {
    let first = DATA_ADDRESS + data.len();
    let mut packed = [&Record::signpost().bytes(lights, rate, first), data].concat();
    for (index, record) in records.iter().enumerate() {
        let is_last = index + 1 == records.len();
        let next = if is_last { first + records[0].byte_count() } else { ADDRESS + packed.len() + record.byte_count() };
        packed.extend(record.bytes(lights, rate, next));
    }
    packed
}
