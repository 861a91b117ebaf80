//! Each design's behaviour in plain Rust, with no HDL and no I/O.
//!
//! Nothing here is shared with `blocks`: their agreement is evidence only because they are apart.

mod effects;
pub mod player;
pub mod sequencer;
