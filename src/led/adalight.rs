//! Adalight, the serial protocol of screen-lighting programs.

use super::color::Rgb;
use crate::support::error::{Error, Result};

/// What the two bytes of the count are XORed with, to check them.
pub const CHECK: u8 = 0x55;

/// Stands in place of the `d` of `Ada`, before a command of Glowgate's own.
pub const COMMAND_LETTER: u8 = b'g';
/// What a device sends while it waits for frames.
pub const GREETING: &[u8; 4] = b"Ada\n";
const HEADER_BYTES: usize = 6;

/// The bytes that begin a frame.
fn header(letter: u8, leds: usize) -> [u8; HEADER_BYTES] {
    let [high, low] = ((leds - 1) as u16).to_be_bytes();
    [b'A', letter, b'a', high, low, high ^ low ^ CHECK]
}

/// A command's bytes as a frame, filled up with zeros to whole colours.
pub fn command_frame(bytes: &[u8]) -> Vec<u8> {
    let colors = bytes.len().div_ceil(3);
    let mut frame = [&header(COMMAND_LETTER, colors), bytes].concat();
    frame.resize(HEADER_BYTES + 3 * colors, 0);
    frame
}

/// The payload of a [`command_frame`]; `None` for any other frame.
pub fn command_in(frame: &[u8]) -> Option<&[u8]> {
    frame.get(HEADER_BYTES..).filter(|_| frame[1] == COMMAND_LETTER)
}

/// The bytes of a frame of so many LEDs.
pub fn frame_bytes(leds: usize) -> usize {
    HEADER_BYTES + 3 * leds
}

/// The length of the frame or the command that some bytes begin with, once they hold all of it.
pub fn first_frame_bytes(bytes: &[u8]) -> Option<usize> {
    let &[.., high, low, _] = bytes.first_chunk::<HEADER_BYTES>()?;
    Some(frame_bytes(usize::from(u16::from_be_bytes([high, low])) + 1)).filter(|&length| length <= bytes.len())
}

/// The frame for some LEDs.
pub fn frame_of(leds: &[Rgb]) -> Result<Vec<u8>> {
    adalight_frame(&leds.iter().map(|led| led.0).collect::<Vec<[u8; 3]>>())
}

/// An Adalight frame of 1 to 65,536 colours, each red, green, blue.
pub fn adalight_frame(colors: &[[u8; 3]]) -> Result<Vec<u8>> {
    Error::unless((1..=1 << 16).contains(&colors.len()), || {
        format!("an Adalight frame cannot have {} colours", colors.len())
    })?;
    Ok([&header(b'd', colors.len())[..], colors.as_flattened()].concat())
}
