//! Tests that need the crate's insides. Those that need only the program are in `tests/`.
//!
//! A test that runs an outside tool is ignored by default; `make test` runs those too.

mod chips;
mod cube;
mod cube_adalight;
mod decoders;
mod language;
mod lockstep;
mod panel;
mod pictures;
mod proofs;
mod readers;
mod sand;
mod sequencer_model;
mod sequencer_pins;
mod sequencer_random;
mod sigrok;
mod support;
mod toolchain;
mod upload;
mod verify;
mod wand;
mod wand_timing;
