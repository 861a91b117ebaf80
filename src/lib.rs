//! LED controllers for iCE40 FPGAs.

mod blocks;
mod board;
mod chip;
mod cli;
mod color;
mod designs;
mod device;
mod diagnostic;
mod files;
mod font;
mod isa;
mod layout;
mod model;
mod pattern;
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
