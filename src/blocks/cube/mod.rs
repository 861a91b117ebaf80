//! The blocks of the cube.
//!
//! [`spi_slave`] and [`adalight`] bring bytes in; [`writer`] puts them in [`memory`]; [`exchange`]
//! hands whole frames over; [`reader`] follows the links and feeds the serializer, at the bit times
//! that [`waveform`] works out.

pub mod adalight;
pub mod exchange;
mod lane;
pub mod memory;
pub mod reader;
pub mod spi_slave;
pub mod waveform;
pub mod writer;

use rust_hdl::prelude::*;

/// The six configure bytes, each one less than its value.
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
pub struct Cell {
    pub string: Bits<4>,
    pub slot: Bits<8>,
    pub bank: Bits<2>,
    /// 0 to 2 for a colour byte, and 3 for the link.
    pub part: Bits<2>,
}
