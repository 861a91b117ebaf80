//! LED controllers for iCE40 FPGAs, written in [`rust_hdl`].
//!
//! Most people want the `glowgate` program. The library is for two things:
//!
//! - **A design of your own.** Join the [`parts`] in a rust-hdl block, and give it to
//!   [`Board::build`]. `examples/blinker.rs` is a whole one.
//! - **A host for the cube.** [`cube`] encodes its commands.

#![warn(missing_docs)]

mod api;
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

pub use api::Board;
pub use board::clock::ClockRate;
#[doc(hidden)]
pub use cli::main;
pub use error::{Error, Result};
/// The version of rust-hdl that the [`parts`] are made with.
pub use rust_hdl;
pub use toolchain::build::BuildReport;

/// Blocks to build with.
///
/// All run on one clock, and divide it with enables. A *pulse* is high for one cycle. In a *stream*,
/// the source raises `valid` and keeps its data steady until a cycle in which the sink's `ready` is
/// high too; that cycle is the transfer. Every input must be driven.
pub mod parts {
    pub use crate::blocks::button::Button;
    pub use crate::blocks::counter::Counter;
    pub use crate::blocks::led::output::LedOutput;
    pub use crate::blocks::reset::Reset;
    pub use crate::blocks::serial::{uart_rx::UartReceiver, uart_tx::UartTransmitter};
    pub use crate::blocks::time_base::TimeBase;
}
