//! The rust-hdl blocks that any design could use.
//!
//! All blocks run on one clock, and divide it with enables. A *pulse* is high for one cycle. Blocks
//! meet through the interfaces in [`stream`], [`ram`] and [`spi`].
//!
//! # Names
//!
//! A rust-hdl port is never itself a register, so the flip-flop behind the output `x` is called `x_reg`. A state
//! machine's register is `state`. A constant `x_mask` keeps the bits of `x` that its settings need.
//!
//! # Widths
//!
//! rust-hdl's widths are fixed at compile time, but sizes come from a project file. So registers
//! are declared at their widest and masked with a constant, and synthesis drops the unused bits.

pub mod button;
pub mod counter;
pub mod crc;
pub mod fast;
pub mod fields;
pub mod flash;
pub mod glitch_filter;
pub mod hub75;
pub mod i2s;
pub mod ice40;
pub mod infrared;
pub mod led;
pub mod ram;
pub mod reset;
pub mod rotary_encoder;
pub mod sensor;
pub mod spi;
pub mod stream;
pub mod time_base;
pub mod uart;

use rust_hdl::prelude::*;

/// A constant of `N` bits.
///
/// # Panics
/// If the value does not fit.
pub fn constant<const N: usize>(value: impl TryInto<u64>) -> Constant<Bits<N>> {
    let value = value.try_into().ok().filter(|value| value >> N == 0);
    Constant::new(value.unwrap_or_else(|| panic!("a constant does not fit {N} bits")).into())
}

/// The constant that keeps just the bits needed for values up to `max`.
pub fn mask<const N: usize>(max: impl TryInto<u64>) -> Constant<Bits<N>> {
    constant((constant::<N>(max).val().to_u64() + 1).next_power_of_two() - 1)
}

/// A sub-block that only some settings have. `#[hdl_gen]` has no `Option`, but loops over a `Vec`.
pub fn only_if<T>(needed: bool, make: impl FnOnce() -> T) -> Vec<T> {
    if needed { vec![make()] } else { Vec::new() }
}

/// Builds a block from the fields given, with the default for each one listed after `..`.
/// rust-hdl's `Constant` has no default, so `..Default::default()` cannot do this.
macro_rules! assemble {
    ($($field:ident: $value:expr,)* .. $($plain:ident),* $(,)?) => {
        Self { $($field: $value,)* $($plain: Default::default(),)* }
    };
}
pub(crate) use assemble;
