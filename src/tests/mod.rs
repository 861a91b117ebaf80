//! Tests that need the crate's insides. Those that need only the program are in `tests/`.
//!
//! A test that runs an outside tool is ignored by default; `make test` runs those too.

mod chips;
mod decoders;
mod language;
mod lockstep;
mod readers;
mod sequencer_model;
mod sequencer_pins;
mod sequencer_random;
mod support;
mod toolchain;
mod upload;
