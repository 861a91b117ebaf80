//! How shows lie in the flash. docs/processor.md has the same as a table.
//!
//! Each is a record: a [`header`], the processor's memory from address 0, and a CRC of both. Words have their most
//! significant byte first. The first record is a signpost. Behind it lie the runtime, in a slot of a fixed size; the data that
//! code reads for itself, which are the map, the clips and the rules' tables; then the shows; with a microphone, the sound program; and last the chooser, a program that
//! decides which show is next. The signpost leads to the sound program, if there is one, and all else to the chooser.

use super::header::{self, HEADER_WORDS, SETTINGS_WORDS, WORDS_PER_STRING, Word};
use crate::board::clock::ClockRate;
use crate::board::spec::FlashLayout;
use crate::designs::pixel::compiler::Executable;
use crate::designs::pixel::isa::{Instruction, MAX_LEDS, Opcode, PAGE_WORDS};
use crate::designs::pixel::layout::map::Map;
use crate::designs::pixel::layout::pace::Pace;
use crate::designs::pixel::layout::strings::LedString;
use crate::designs::pixel::layout::{Lights, Output};
use crate::led::color::Order;
use crate::led::power::Power;
use crate::support::ERASED;

const VERSION: u8 = 4;
/// Beside the version: the logic has a microphone, and so less memory for a show.
const LISTENS: u8 = 0x40;
/// In a string's first word.
const REVERSED: u32 = 1 << 15;
/// Of an address in the logic. A wider one costs cells, so only a flash of over 4 MB gets the long one.
pub const SHORT_ADDRESS_BITS: usize = 22;
pub const LONG_ADDRESS_BITS: usize = 24;
/// Its residue is zero: the CRC of a record, with its own CRC at the end, is 0.
pub const RECORD_CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_MPEG_2);
/// Every byte of each string's first LED has this level when there is no show.
pub const SIGNAL_LEVEL: u8 = 4;

pub fn address_bits(flash: FlashLayout) -> usize {
    if flash.bytes <= 1 << SHORT_ADDRESS_BITS { SHORT_ADDRESS_BITS } else { LONG_ADDRESS_BITS }
}

/// The runtime lies behind [`Record::signpost`], where the logic finds it.
pub fn runtime_address(flash: FlashLayout) -> usize {
    flash.content_start + Record::signpost().byte_count()
}

/// Where the map lies.
pub fn data_address(flash: FlashLayout) -> usize {
    runtime_address(flash) + record_bytes(PAGE_WORDS)
}

fn record_bytes(words: usize) -> usize {
    4 * (HEADER_WORDS + words + 1)
}

/// Tells a show that was made for this logic from anything else.
pub fn signature(lights: &Lights) -> u32 {
    let listens = if lights.inputs.microphone.is_some() { LISTENS } else { 0 };
    u32::from_be_bytes([b'G', b'L', 0x80 | listens | VERSION, output_byte(lights)])
}

/// The kind of chip or panel, and its size.
fn output_byte(lights: &Lights) -> u8 {
    let (kind, size) = match lights.output {
        Output::Strings(chip) => {
            let dies = match chip.power() {
                _ if !chip.takes_bytes() => 3,
                Power::Series => 2,
                Power::Rgbw { .. } => 1,
                _ => 0,
            };
            (2 * dies + usize::from(chip.is_clocked()), lights.strings.len())
        }
        Output::Panel(panel) => (7 + panel.height / 16, panel.width / 16),
    };
    (kind << 4 | (size - 1)) as u8
}

/// Two bits for each channel, the first to be sent lowest.
fn order_byte(order: Order) -> u8 {
    order.channels().iter().rev().fold(0, |byte, channel| byte << 2 | channel)
}

/// A string's four words. The first, added to a position on the wire, or on a reversed string to that position's ones'
/// complement, gives an LED's index. The others are its order, where the wire ends, and how many LEDs are skipped.
fn string_words(string: &LedString, first_led: usize) -> [u32; WORDS_PER_STRING] {
    let base = if string.reverse { first_led + string.wire_length() } else { first_led + MAX_LEDS - string.skip };
    let first = (base % MAX_LEDS) as u32 | if string.reverse { REVERSED } else { 0 };
    [first, order_byte(string.order).into(), string.wire_length() as u32, string.skip as u32]
}

/// One show, as the loader takes it.
#[derive(Clone, Debug, Default)]
pub struct Record {
    /// The processor's memory, from address 0.
    pub words: Vec<u32>,
    pub code_words: usize,
    /// The least from one frame's start to the next.
    pub frame_cycles: u64,
    pub displaces_runtime: bool,
}

impl Record {
    pub fn of(executable: Executable, frame_cycles: u64) -> Record {
        Record { code_words: executable.code_words(), words: executable.words, frame_cycles, displaces_runtime: false }
    }

    /// It only leads on, past the data and the shows, to the chooser.
    pub fn signpost() -> Record {
        Record {
            words: vec![Instruction { opcode: Opcode::Halt, d: 0, a: 0, b: 0 }.encode()],
            code_words: 1,
            ..Record::default()
        }
    }

    pub fn byte_count(&self) -> usize {
        record_bytes(self.words.len())
    }

    fn settings(&self, lights: &Lights, rate: ClockRate, next: usize) -> [u32; SETTINGS_WORDS] {
        let (pace, [red, green, blue]) = (Pace::new(lights, rate), lights.white_balance);
        let sizes = header::CODE_WORDS.put(self.code_words as u32)
            | header::BODY_WORDS.put(self.words.len() as u32)
            | header::DISPLACES_RUNTIME.put(self.displaces_runtime);
        let leds = header::LAST_LED.put(lights.count() as u32 - 1)
            | header::LAST_POSITION.put(lights.longest_wire() as u32 - 1);
        let levels = header::BRIGHTNESS.put(lights.brightness)
            | header::DITHER_MASK.put(pace.dither_mask())
            | header::ROUNDING.put(pace.rounding())
            | header::COLOR_ORDER.put(order_byte(lights.strings[0].order));
        let serial = header::LAYOUT_CRC.put(layout_crc(lights)) | header::IDLE_SECONDS.put(lights.idle_seconds as u32);
        let balance = header::RED_BALANCE.put(red) | header::GREEN_BALANCE.put(green) | header::BLUE_BALANCE.put(blue);
        let mut settings = [0; SETTINGS_WORDS];
        settings[Word::Signature as usize] = signature(lights);
        settings[Word::Link as usize] = next as u32;
        settings[Word::Sizes as usize] = sizes;
        settings[Word::Leds as usize] = leds;
        settings[Word::FrameCycles as usize] = header::FRAME_CYCLES.put(self.frame_cycles as u32);
        settings[Word::RefreshCycles as usize] = header::REFRESH_CYCLES.put(pace.refresh_cycles as u32);
        settings[Word::RoundedBudget as usize] = header::BUDGET.put(pace.rounded_budget as u32);
        settings[Word::Budget as usize] = header::BUDGET.put(pace.budget as u32);
        settings[Word::Levels as usize] = levels;
        settings[Word::Serial as usize] = serial;
        settings[Word::WhiteBalance as usize] = balance;
        settings
    }

    /// `next` is the address of the show after it.
    pub fn bytes(&self, lights: &Lights, rate: ClockRate, next: usize) -> Vec<u8> {
        let mut header = self.settings(lights, rate, next).to_vec();
        let mut first_led = 0;
        // A panel's rows are not strings to the logic.
        for string in lights.strings.iter().filter(|_| lights.panel().is_none()) {
            header.extend(string_words(string, first_led));
            first_led += string.leds;
        }
        header.resize(HEADER_WORDS, 0);
        let mut bytes: Vec<u8> = header.iter().chain(&self.words).flat_map(|word| word.to_be_bytes()).collect();
        bytes.extend(RECORD_CRC.checksum(&bytes).to_be_bytes());
        bytes
    }

    /// The record that some bytes begin with.
    pub fn read(bytes: &[u8]) -> Option<Record> {
        let words: Vec<u32> = bytes.as_chunks().0.iter().copied().map(u32::from_be_bytes).collect();
        let (settings, body) = words.split_at_checked(HEADER_WORDS)?;
        let sizes = settings[Word::Sizes as usize];
        Some(Record {
            words: body.get(..header::BODY_WORDS.get(sizes) as usize)?.to_vec(),
            code_words: header::CODE_WORDS.get(sizes) as usize,
            frame_cycles: header::FRAME_CYCLES.get(settings[Word::FrameCycles as usize]).into(),
            displaces_runtime: header::DISPLACES_RUNTIME.get(sizes) == 1,
        })
    }
}

/// A CRC of all that a command must have in common with what was flashed. The version is no part of it, so that the
/// bytes which a microcontroller sends stay the same from release to release.
pub fn layout_crc(lights: &Lights) -> u16 {
    let kind = u16::from_be_bytes([lights.inputs.microphone.is_some().into(), output_byte(lights)]);
    let numbers = [kind.into(), lights.current_limit_ma as u32].into_iter();
    let strings = lights.strings.iter().flat_map(|string| string_words(string, 0));
    let numbers: Vec<u8> = numbers.chain(strings).flat_map(u32::to_be_bytes).collect();
    RECORD_CRC.checksum(&[numbers, lights.map.bytes()].concat()) as u16
}

/// Adds the check that `flash.js` reads, of the bytes from `start` on.
pub fn append_check(bytes: &mut Vec<u8>, start: usize) {
    let check = bytes[start..].iter().fold(1_u16, |check, &byte| check.wrapping_mul(3).wrapping_add(byte.into()));
    bytes.extend(check.to_be_bytes());
}

/// The data that every project begins with: its map, if it has one.
pub fn map_data(map: &Map) -> Vec<u8> {
    let mut data = map.bytes();
    if !data.is_empty() {
        append_check(&mut data, 0);
    }
    data
}

/// A playlist, as it lies behind its data.
#[derive(Clone, Debug)]
pub struct Records {
    pub runtime: Record,
    /// Tells this content from any other.
    pub hash: u32,
    pub shows: Vec<Record>,
    pub addresses: Vec<usize>,
    /// The sound program, and its address.
    pub sound: Option<(Record, usize)>,
    pub chooser: Record,
    pub chooser_address: usize,
    /// What the chooser begins with, unless it remembers another.
    pub first_show: usize,
}

impl Records {
    /// `chooser` is given the shows' addresses, and the hash.
    pub fn new(
        flash: FlashLayout,
        runtime: Record,
        data: &[u8],
        shows: Vec<Record>,
        first_show: usize,
        sound: Option<Record>,
        chooser: impl FnOnce(&[usize], u32) -> Record,
    ) -> Records {
        let mut hash = RECORD_CRC.digest();
        hash.update(data);
        shows
            .iter()
            .chain([&runtime])
            .flat_map(|record| &record.words)
            .for_each(|word| hash.update(&word.to_be_bytes()));
        let (hash, mut end) = (hash.finalize(), data_address(flash) + data.len());
        let mut place = |record: &Record| {
            end += record.byte_count();
            end - record.byte_count()
        };
        let addresses: Vec<usize> = shows.iter().map(&mut place).collect();
        let sound = sound.map(|record| (place(&record), record)).map(|(address, record)| (record, address));
        Records {
            chooser: chooser(&addresses, hash),
            runtime,
            hash,
            shows,
            addresses,
            sound,
            chooser_address: end,
            first_show,
        }
    }

    /// The first address that they leave free.
    pub fn end(&self) -> usize {
        self.chooser_address + self.chooser.byte_count()
    }

    /// The flash's contents from the content's start on.
    pub fn pack(&self, lights: &Lights, rate: ClockRate, flash: FlashLayout, data: &[u8]) -> Vec<u8> {
        let bytes = |record: &Record| record.bytes(lights, rate, self.chooser_address);
        let sound = self.sound.iter().map(|(record, _)| record);
        let records = self.shows.iter().chain(sound).chain([&self.chooser]).flat_map(bytes);
        // In a header's link, the bit above the address: what it leads to goes in the sound program's words.
        let to_resident = 1 << address_bits(flash);
        let first = self.sound.as_ref().map_or(self.chooser_address, |(_, address)| address | to_resident);
        let mut content = [Record::signpost().bytes(lights, rate, first), bytes(&self.runtime)].concat();
        content.resize(data_address(flash) - flash.content_start, ERASED);
        content.into_iter().chain(data.iter().copied()).chain(records).collect()
    }
}
