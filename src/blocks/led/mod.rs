//! LED outputs.
//!
//! The serializers take a stream of [`Slice`]s. So up to 16 strings share all the timing logic, and
//! cost one flip-flop each. [`pixel_output`] drives one string from a stream of [`Pixel`]s.

pub mod dotstar;
pub mod one_wire;
mod pixel;
mod pixel_buffer;
pub mod pixel_output;
mod pixel_shifter;
pub mod serializer;
#[cfg(test)]
mod tests;

pub use pixel::Pixel;
use rust_hdl::prelude::*;

/// The most strings that a serializer drives.
pub const LANES: usize = 16;

/// One colour bit for each string. A byte's most significant bit comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Slice {
    pub bits: Bits<LANES>,
    /// This slice ends the frame.
    pub last: Bit,
}
