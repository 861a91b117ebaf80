//! Replaces block RAM contents inside a packed iCE40 bitstream.
//!
//! After its preamble a bitstream is a list of commands: a byte holding an opcode and a payload
//! length, then the payload. Block RAM comes as one bit matrix for each bank, 256 rows high, in
//! which each RAM is 16 columns.

use super::memories::RamImage;
use super::swap::ColumnSwap;
use std::collections::BTreeMap;
use std::ops::Range;

/// The sync word that the FPGA looks for in the flash. Only a comment comes before it.
pub const PREAMBLE: [u8; 4] = [0x7E, 0xAA, 0x99, 0x7E];
const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_IBM_3740);

// The opcodes, as IceStorm documents them.
const CONTROL: u8 = 0;
const SET_BANK: u8 = 1;
const CHECK_CRC: u8 = 2;
const SET_WIDTH: u8 = 6;
const SET_HEIGHT: u8 = 7;
// The payloads of `CONTROL`.
const WRITE_CONFIGURATION: usize = 1;
const WRITE_BLOCK_RAM: usize = 3;
const RESET_CRC: usize = 5;
const WAKE_UP: usize = 6;
/// The zero bytes that follow a bank's data.
const PADDING_BYTES: usize = 2;

struct RamMap {
    /// For each bank and column, where each row's bit is in the file.
    columns: BTreeMap<(usize, usize), Vec<usize>>,
    /// The bytes that the CRC covers; it follows them.
    checked: Range<usize>,
}

fn ram_map(bitstream: &[u8]) -> Option<RamMap> {
    let mut at = bitstream.windows(PREAMBLE.len()).position(|window| window == PREAMBLE)? + PREAMBLE.len();
    let mut map = RamMap { columns: BTreeMap::new(), checked: 0..0 };
    let (mut bank, mut width, mut height) = (0, 0, 0);
    loop {
        let command = *bitstream.get(at)?;
        let (opcode, payload_bytes) = (command >> 4, usize::from(command & 0xF));
        let payload = bitstream.get(at + 1..at + 1 + payload_bytes)?;
        let value = payload.iter().fold(0, |value: usize, &byte| value << 8 | usize::from(byte));
        let start = at;
        at += 1 + payload_bytes;
        match (opcode, value) {
            (CONTROL, WRITE_CONFIGURATION | WRITE_BLOCK_RAM) => {
                if value == WRITE_BLOCK_RAM {
                    for bit in 0..width * height {
                        map.columns.entry((bank, bit % width)).or_default().push(8 * at + bit);
                    }
                }
                at += width * height / 8 + PADDING_BYTES;
            }
            (CONTROL, RESET_CRC) => map.checked.start = at,
            (CONTROL, WAKE_UP) => return Some(map),
            (SET_BANK, _) => bank = value,
            (CHECK_CRC, _) => map.checked.end = start + 1,
            (SET_WIDTH, _) => width = value + 1,
            (SET_HEIGHT, _) => height = value,
            _ => {}
        }
    }
}

/// The bitstream with `contents` in place of `placeholders`, or `None` unless every bit was found.
pub fn swap(bitstream: &[u8], placeholders: &[RamImage], contents: &[RamImage]) -> Option<Vec<u8>> {
    let map = ram_map(bitstream)?;
    let mut swap = ColumnSwap::new(placeholders, contents);
    let mut swapped = bitstream.to_vec();
    for places in map.columns.values() {
        let old_bits: Vec<bool> = places.iter().map(|place| bitstream[place / 8] & 0x80 >> (place % 8) != 0).collect();
        let Some(new_bits) = swap.replace(&old_bits) else { continue };
        for ((place, old), new) in places.iter().zip(old_bits).zip(new_bits) {
            swapped[place / 8] ^= u8::from(old != new) << (7 - place % 8);
        }
    }
    let crc = CRC.checksum(swapped.get(map.checked.clone())?).to_be_bytes();
    swapped.get_mut(map.checked.end..map.checked.end + crc.len())?.copy_from_slice(&crc);
    swap.is_complete().then_some(swapped)
}
