//! Adalight, the serial protocol of screen-lighting programs.

use crate::support::error::{Error, Result};

/// What the two bytes of the count are XORed with, to check them.
pub const CHECK: u8 = 0x55;

/// The bytes that begin a frame.
fn header(leds: usize) -> [u8; 6] {
    let [high, low] = ((leds - 1) as u16).to_be_bytes();
    [b'A', b'd', b'a', high, low, high ^ low ^ CHECK]
}

/// An Adalight frame of 1 to 65,536 colours, each red, green, blue.
pub fn adalight_frame(colors: &[[u8; 3]]) -> Result<Vec<u8>> {
    Error::unless((1..=1 << 16).contains(&colors.len()), || {
        format!("an Adalight frame cannot have {} colours", colors.len())
    })?;
    Ok([&header(colors.len())[..], colors.as_flattened()].concat())
}
