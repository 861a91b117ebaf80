//! The public API: what a program outside this crate builds and tests with.

pub mod bench;
pub mod board;
mod flat;
pub mod parts;
