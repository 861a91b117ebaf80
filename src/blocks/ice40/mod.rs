//! Wrappers of iCE40 primitives: the only hand-written Verilog in a design.

pub mod clock;
