//! Wrappers of iCE40 primitives: the only hand-written Verilog in a design.

pub mod clock;
pub mod flop;
pub mod spram;
