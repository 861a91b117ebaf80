//! The blocks of the pattern sequencer. [`core`] joins them all, and [`engine`] those that execute a set.
//!
//! The word being executed stays on the pattern RAM's output throughout, so there is no instruction
//! register: each unit takes its own fields from `word`.

mod control;
pub mod core;
mod engine;
mod fade;
mod fields;
pub mod frame_buffer;
mod lfsr;
mod operand;
mod pacer;
mod palette;
mod pen;
mod program_counter;
mod scaler;
mod selector;
mod store;
mod sweep;
mod timer;
mod upload;
