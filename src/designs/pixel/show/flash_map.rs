//! What depends on the size of the board's flash.

use std::ops::Range;

/// A wider address costs logic cells, so only a flash of over 4 MB gets the long one.
pub const SHORT_ADDRESS_BITS: usize = 22;
pub const LONG_ADDRESS_BITS: usize = 24;
/// A block of the flash, so that one byte of an address selects it.
pub const LOG_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, Debug)]
pub struct FlashMap {
    pub bytes: usize,
}

impl FlashMap {
    /// All that a short address reaches.
    pub const SHORT: FlashMap = FlashMap { bytes: 1 << SHORT_ADDRESS_BITS };

    /// Of an address in the logic.
    pub fn address_bits(self) -> usize {
        if self.bytes <= FlashMap::SHORT.bytes { SHORT_ADDRESS_BITS } else { LONG_ADDRESS_BITS }
    }

    /// The part that `remember` writes, which is the last.
    pub const fn log(self) -> Range<usize> {
        self.bytes - LOG_BYTES..self.bytes
    }
}
