//! SPI, from the master's side.

pub mod master;
#[cfg(test)]
mod tests;

use rust_hdl::prelude::*;

/// A master's four wires.
///
/// Pass them up to a block's own pins with `SpiWires::link(&mut self.flash, &mut self.reader.wires)`.
/// In `top`, the wires of a field called `flash` are the ports `flash_sck`, `flash_mosi` and so on.
#[derive(LogicInterface, Default)]
#[non_exhaustive]
pub struct SpiWires {
    /// The clock, which rests low.
    pub sck: Signal<Out, Bit>,
    /// Data to the chip.
    pub mosi: Signal<Out, Bit>,
    /// Data from the chip.
    pub miso: Signal<In, Bit>,
    /// Low selects the chip.
    pub cs_n: Signal<Out, Bit>,
}
