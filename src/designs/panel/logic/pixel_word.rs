//! A pixel, as the frame and the flash hold it.

use crate::blocks::fields::{Field, fields};

pub const BLUE: Field = Field::bits(9, 0);
pub const GREEN: Field = Field::bits(19, 10);
pub const RED: Field = Field::bits(29, 20);
/// The picture or a grain is there, so no other grain can be.
pub const OCCUPIED: Field = Field::bits(30, 30);
/// The pixel is a grain. Only the flash has this bit.
pub const GRAIN: Field = Field::bits(31, 31);

fields! {
    PixelFields;
    numbers: RED, GREEN, BLUE;
    flags: OCCUPIED, GRAIN;
}
