//! LED controllers for iCE40 FPGAs, written in [`rust_hdl`].
//!
//! Most people want the `glowgate` program. The library is for two things:
//!
//! - **A design of your own.** Join the [`parts`] in a rust-hdl block, test it on a [`bench`](mod@bench), and
//!   give it to [`Board::build`]. `examples/gradient.rs` is a whole one, and `examples/serial_lamp.rs` has a test.
//! - **A host for the cube.** [`cube`] encodes its commands.
//!
//! Neither needs the default feature, `cli`, so `default-features = false` leaves the program and its dependencies out.

#![warn(missing_docs)]
#![cfg_attr(not(feature = "cli"), allow(unused, reason = "only the designs use some of the shared code"))]
#![allow(clippy::collapsible_match, reason = "rust-hdl leaves a match guard out of its Verilog")]

mod api;
mod blocks;
mod board;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod designs;
#[cfg(feature = "cli")]
mod device;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "cli")]
mod http;
mod led;
mod picture;
#[cfg(feature = "cli")]
mod preview;
#[cfg(feature = "cli")]
mod project;
#[cfg(feature = "cli")]
mod serve;
#[cfg(feature = "cli")]
mod settings;
mod sim;
#[cfg(feature = "cli")]
mod studio;
mod support;
#[cfg(test)]
mod tests;
mod toolchain;

pub use api::board::BuildOptions;
pub use api::{bench, parts};
pub use board::Board;
pub use board::clock::ClockRate;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main;
pub use led::cube_protocol as cube;
/// The version of rust-hdl that the [`parts`] are made with.
pub use rust_hdl;
pub use support::error::{Error, Result};
pub use toolchain::job::BuildReport;
