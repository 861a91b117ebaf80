//! The blocks of the cube.
//!
//! [`spi_slave`] and the Adalight receiver bring bytes in; [`writer`] puts them in [`memory`]; [`triple_buffer`]
//! hands whole frames over; [`reader`] follows the links and feeds the serializer, at the bit times
//! that [`bit_timer`] works out.

mod bit_timer;
pub mod core;
mod lane;
pub mod memory;
mod reader;
mod spi_slave;
mod triple_buffer;
mod writer;

use rust_hdl::prelude::*;

/// The six bytes of the Configure command: four times in tens of nanoseconds, and two counts, each less one.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Config {
    pub zero_high: Bits<8>,
    pub zero_low: Bits<8>,
    pub one_high: Bits<8>,
    pub one_low: Bits<8>,
    pub last_slot: Bits<8>,
    pub last_string: Bits<8>,
}

/// A byte's place in memory. Each LED has three banks, of three colour bytes and a link.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ByteAddress {
    pub string: Bits<4>,
    pub slot: Bits<8>,
    pub bank: Bits<2>,
    /// 0 to 2 for a colour byte, or [`LINK_PART`].
    pub part: Bits<2>,
}

pub const LINK_PART: u8 = 3;

/// An LED's string, times 256, plus its slot.
pub type Position = Bits<13>;
pub const PAST_EVERY_LED: u16 = 1 << 12;

/// A byte from the SPI host.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct HostByte {
    pub value: Bits<8>,
    /// The byte came with `spi_dc` low.
    pub is_command: Bit,
}

/// The wires of an SPI host.
#[derive(LogicInterface, Default)]
pub struct HostWires {
    pub sck: Signal<In, Clock>,
    pub mosi: Signal<In, Bit>,
    pub miso: Signal<Out, Bit>,
    pub cs_n: Signal<In, Bit>,
    /// Low for a command, and high for its data.
    pub dc: Signal<In, Bit>,
}

/// How the writer is told which banks are free, and says when one is whole. Each `Bit` is a pulse.
#[derive(LogicInterface, Default)]
#[join = "BankPort"]
pub struct BankUser {
    pub color_bank: Signal<In, Bits<2>>,
    pub link_bank: Signal<In, Bits<2>>,
    pub frame_ends: Signal<Out, Bit>,
    /// The first LED that the frame has no colour for.
    pub dark_from: Signal<Out, Position>,
    pub links_begin: Signal<Out, Bit>,
    pub links_end: Signal<Out, Bit>,
    /// The link table no longer covers every LED.
    pub links_invalid: Signal<Out, Bit>,
}

#[derive(LogicInterface, Default)]
#[join = "BankUser"]
pub struct BankPort {
    pub color_bank: Signal<Out, Bits<2>>,
    pub link_bank: Signal<Out, Bits<2>>,
    pub frame_ends: Signal<In, Bit>,
    pub dark_from: Signal<In, Position>,
    pub links_begin: Signal<In, Bit>,
    pub links_end: Signal<In, Bit>,
    pub links_invalid: Signal<In, Bit>,
}
