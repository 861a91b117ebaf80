//! Replaces block RAM contents inside a packed iCE40 bitstream.
//!
//! After its preamble a bitstream is a list of commands: a byte holding an opcode and a payload
//! length, then the payload. Block RAM comes as one bit matrix for each bank, 256 rows high, in
//! which each RAM is 16 columns. So one column holds one bit of 256 words, and a column of random
//! placeholder bits can be recognised wherever the router put it.

use super::memories::{ROWS, RamImage};
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

const PREAMBLE: [u8; 4] = [0x7E, 0xAA, 0x99, 0x7E];
const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_IBM_3740);

struct RamMap {
    /// For each bank and column, where each row's bit is in the file.
    columns: BTreeMap<(usize, usize), Vec<usize>>,
    /// The bytes that the CRC covers; it follows them.
    checked: Range<usize>,
}

fn layout(bitstream: &[u8]) -> Option<RamMap> {
    let mut at = bitstream.windows(4).position(|window| window == PREAMBLE)? + 4;
    let mut layout = RamMap { columns: BTreeMap::new(), checked: 0..0 };
    let (mut bank, mut width, mut height) = (0, 0, 0);
    loop {
        let command = *bitstream.get(at)?;
        let payload = bitstream.get(at + 1..at + 1 + usize::from(command & 15))?;
        let value = payload.iter().fold(0, |value: usize, &byte| value << 8 | usize::from(byte));
        let start = at;
        at += 1 + payload.len();
        match (command >> 4, value) {
            (0, 1 | 3) => {
                if value == 3 {
                    for bit in 0..width * height {
                        layout.columns.entry((bank, bit % width)).or_default().push(8 * at + bit);
                    }
                }
                at += width * height / 8 + 2;
            }
            (0, 5) => layout.checked.start = at,
            (0, 6) => return Some(layout),
            (1, _) => bank = value,
            (2, _) => layout.checked.end = start + 1,
            (6, _) => width = value + 1,
            (7, _) => height = value,
            _ => {}
        }
    }
}

/// One bit of 256 words: those at `first`, `first + stride` and so on.
#[derive(Clone, Copy)]
struct Column {
    memory: usize,
    bit: u32,
    first: usize,
    stride: usize,
}

impl Column {
    fn addresses(self) -> impl Iterator<Item = usize> {
        (0..ROWS).map(move |row| self.first + row * self.stride)
    }

    fn bits(self, memories: &[RamImage]) -> Vec<bool> {
        self.addresses().map(|address| memories[self.memory].words[address] >> self.bit & 1 == 1).collect()
    }
}

/// Every way in which a block RAM's modes can lay a memory's bits along a column.
fn possible_columns(memories: &[RamImage]) -> HashMap<Vec<bool>, Column> {
    let mut columns = HashMap::new();
    for (memory, RamImage { width, words }) in memories.iter().enumerate() {
        for stride in [1, 2, 4, 8] {
            let starts = (0..words.len() / (ROWS * stride))
                .flat_map(|block| (0..stride).map(move |lane| block * ROWS * stride + lane));
            for (first, bit) in starts.flat_map(|first| (0..*width).map(move |bit| (first, bit))) {
                let column = Column { memory, bit, first, stride };
                columns.insert(column.bits(memories), column);
            }
        }
    }
    columns
}

/// The bitstream with `contents` in place of `placeholders`, or `None` unless every bit was found.
pub fn swap(bitstream: &[u8], placeholders: &[RamImage], contents: &[RamImage]) -> Option<Vec<u8>> {
    let layout = layout(bitstream)?;
    let possible = possible_columns(placeholders);
    let mut placed: Vec<Vec<u64>> = placeholders.iter().map(|memory| vec![0; memory.words.len()]).collect();
    let mut swapped = bitstream.to_vec();
    for places in layout.columns.values() {
        let held: Vec<bool> = places.iter().map(|place| bitstream[place / 8] & 0x80 >> (place % 8) != 0).collect();
        let Some(column) = possible.get(&held) else { continue };
        for ((place, old), new) in places.iter().zip(held).zip(column.bits(contents)) {
            swapped[place / 8] ^= u8::from(old != new) << (7 - place % 8);
        }
        column.addresses().for_each(|address| placed[column.memory][address] |= 1 << column.bit);
    }
    let complete = placed
        .iter()
        .zip(placeholders)
        .all(|(words, memory)| words.iter().all(|word| word.count_ones() == memory.width));
    let crc = CRC.checksum(swapped.get(layout.checked.clone())?);
    swapped.get_mut(layout.checked.end..layout.checked.end + 2)?.copy_from_slice(&crc.to_be_bytes());
    complete.then_some(swapped)
}
