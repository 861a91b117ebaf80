//! Decoders that act as the parts on the other end of the pins would.

pub mod dotstar;
pub mod hub75;
pub mod one_wire;
pub mod strings;
#[cfg(test)]
mod tests;
pub mod uart;
