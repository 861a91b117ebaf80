//! The blocks of the pattern sequencer. [`engine::Engine`] joins those that execute a set.
//!
//! The word being executed stays on the pattern RAM's output throughout, so there is no instruction
//! register: each unit takes its own fields from `word`.

mod control;
pub mod engine;
mod fade;
mod fields;
mod generator;
mod operand;
mod pacer;
mod painter;
mod palette;
mod pen;
mod program;
pub mod scanner;
pub mod selector;
pub mod store;
mod sweep;
pub mod timer;
pub mod upload;
