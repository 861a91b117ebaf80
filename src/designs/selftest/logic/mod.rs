//! The blocks of the self-test.

pub mod core;
mod crystal;
mod flash_probe;
mod two_leds;
