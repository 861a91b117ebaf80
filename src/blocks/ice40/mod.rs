//! Wrappers of iCE40 primitives. With the clock generator, they are the only hand-written Verilog in a design.

pub mod dsp;
pub mod flop;
pub mod rgb_driver;
pub mod spram;
