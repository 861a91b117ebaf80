//! LED serializers.
//!
//! Both take a stream of *slices*: one colour bit for each of up to 16 strings, most significant
//! bit first, with `last` marking a frame's final slice. So the strings share all the timing logic,
//! and cost one flip-flop each.

pub mod dotstar;
pub mod one_wire;
pub mod output;

/// The most strings that a serializer drives.
pub const LANES: usize = 16;
