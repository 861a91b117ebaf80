//! LED controllers for iCE40 FPGAs.

mod axis;
mod blocks;
mod board;
mod chip;
mod cli;
mod color;
pub mod cube;
mod designs;
mod device;
mod diagnostic;
mod error;
mod files;
mod font;
mod isa;
mod layout;
mod model;
mod pattern;
mod picture;
mod preview;
mod project;
mod protocol;
mod sim;
mod strings;
#[cfg(test)]
mod tests;
mod toolchain;

#[doc(hidden)]
pub use cli::main;
pub use error::{Error, Result};
