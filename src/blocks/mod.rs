//! The rust-hdl blocks that all designs are made of.
//!
//! All blocks run on one clock, and divide it with enables. A *pulse* is high for one cycle.
//!
//! # Streams
//!
//! A source raises `valid` and keeps its data steady until a cycle in which the sink's `ready` is
//! high too; that cycle is the transfer. `valid` never waits for `ready`.
//!
//! # Widths
//!
//! rust-hdl's widths are fixed at compile time, but sizes come from a project file. So registers
//! are declared at their widest and masked with a constant, and synthesis drops the unused bits.

#![allow(clippy::collapsible_match, reason = "rust-hdl leaves a match guard out of its Verilog")]

pub mod button;
pub mod catalog;
pub mod counter;
pub mod cube;
pub mod fast;
pub mod ice40;
pub mod led;
pub mod panel;
pub mod reset;
pub mod sequencer;
pub mod serial;
pub mod time_base;
pub mod wand;

use rust_hdl::prelude::*;

/// A constant of `N` bits.
///
/// # Panics
/// If the value does not fit.
pub fn constant<const N: usize>(value: impl TryInto<u64>) -> Constant<Bits<N>> {
    let value = value.try_into().ok().filter(|value| value >> N == 0);
    Constant::new(value.unwrap_or_else(|| panic!("a constant does not fit {N} bits")).into())
}

/// The constant that keeps just the bits needed for values up to `most`.
pub fn mask<const N: usize>(most: impl TryInto<u64>) -> Constant<Bits<N>> {
    constant((constant::<N>(most).val().to_u64() + 1).next_power_of_two() - 1)
}

/// Builds a block from the fields given, with the default for each one listed after `..`.
/// rust-hdl's `Constant` has no default, so `..Default::default()` cannot do this.
macro_rules! assemble {
    ($($field:ident: $value:expr,)* .. $($plain:ident),* $(,)?) => {
        Self { $($field: $value,)* $($plain: Default::default(),)* }
    };
}
pub(crate) use assemble;
