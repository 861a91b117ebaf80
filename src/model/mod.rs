//! Each design's behaviour in plain Rust, with no HDL and no I/O.
//!
//! Nothing here is shared with `blocks`: their agreement is evidence only because they are apart.

pub mod cube;
mod effects;
pub mod player;
pub mod sand;
pub mod sequencer;
pub mod wand;
