//! Commands over the serial port. docs/live.md is their manual.
//!
//! Each is framed as Adalight's colours are, with `Aga` for `Ada`. It ends in a CRC-16/CCITT that begins from the
//! [`identity`] of what was flashed, so one that was made for other LEDs is refused as a damaged one is.

use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::layout::panel::BANK_COLUMNS;
use crate::designs::pixel::show::format::identity;
use crate::led::adalight::command_frame;

/// The answers, of one byte each.
pub const ACCEPTED: u8 = 0x06;
pub const REFUSED: u8 = 0x15;
/// Eight block RAMs.
pub const INBOX_BANK_BYTES: usize = 4096;
/// What the check, and filling up to whole colours, add at most.
pub const TRAILER_BYTES: usize = 5;
const CHECK: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_IBM_3740);

/// The longest command. The longest chains need some of that memory for their rows.
pub fn inbox_bytes(lights: &Lights) -> usize {
    INBOX_BANK_BYTES * if lights.panel().is_some_and(|panel| panel.columns() > BANK_COLUMNS) { 1 } else { 2 }
}

/// `bytes` are a show's record, or one byte of brightness.
pub fn command(lights: &Lights, bytes: &[u8]) -> Vec<u8> {
    let mut check = CHECK.digest_with_initial(identity(lights));
    check.update(bytes);
    // A last byte that could begin a header would be held back for a while.
    let closing: &[u8] = if bytes.len() > 1 { &[0] } else { &[] };
    command_frame(&[bytes, &check.finalize().to_be_bytes(), closing].concat())
}
