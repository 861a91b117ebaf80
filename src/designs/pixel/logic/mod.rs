//! The blocks of `pixel`.
//!
//! [`loader`] copies a show from the flash, or from the serial [`input`], into the [`cpu`]. That paints frames for the
//! [`output`], and reaches everything else through its [`ports`].

pub mod core;
pub mod cpu;
mod input;
mod loader;
mod output;
mod ports;

use rust_hdl::prelude::*;

/// An LED's number, times four, plus a channel: red, green, blue, or what the three have in common.
pub type FrameAddress = Bits<14>;

/// What a show's header sets. `show/format.rs` gives the meanings.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ShowSettings {
    pub code_words: Bits<15>,
    pub last_led: Bits<12>,
    pub last_position: Bits<12>,
    pub frame_cycles: Bits<26>,
    pub refresh_cycles: Bits<23>,
    pub rounded_budget: Bits<23>,
    pub budget: Bits<23>,
    pub brightness: Bits<8>,
    pub dither_mask: Bits<8>,
    pub rounding: Bits<8>,
    /// A panel's. Each string has its own.
    pub order: Bits<8>,
    /// The white balance, in 256ths.
    pub red_balance: Bits<9>,
    pub green_balance: Bits<9>,
    pub blue_balance: Bits<9>,
    pub identity: Bits<16>,
    pub idle_seconds: Bits<12>,
}

/// How the processor colours LEDs.
#[derive(LogicInterface, Default)]
#[join = "PaintPort"]
pub struct PaintUser {
    /// A pulse that sets the `ColorPart` in `part`, from `first` and `second`.
    pub sets: Signal<Out, Bit>,
    pub part: Signal<Out, Bits<2>>,
    pub first: Signal<Out, Bits<32>>,
    pub second: Signal<Out, Bits<32>>,
    /// A pulse that finishes an LED.
    pub finishes: Signal<Out, Bit>,
    /// Either pulse may come. It is low for five cycles after `finishes`.
    pub ready: Signal<In, Bit>,
    /// The LED is the frame's last.
    pub is_last: Signal<In, Bit>,
}

#[derive(LogicInterface, Default)]
#[join = "PaintUser"]
pub struct PaintPort {
    pub sets: Signal<In, Bit>,
    pub part: Signal<In, Bits<2>>,
    pub first: Signal<In, Bits<32>>,
    pub second: Signal<In, Bits<32>>,
    pub finishes: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub is_last: Signal<Out, Bit>,
}

/// How the processor reads and writes a port. It holds its request until `ready`.
#[derive(LogicInterface, Default)]
#[join = "IoPort"]
pub struct IoUser {
    /// The number of a [`Port`](super::isa::Port).
    pub port: Signal<Out, Bits<3>>,
    pub reads: Signal<Out, Bit>,
    pub writes: Signal<Out, Bit>,
    pub write_data: Signal<Out, Bits<24>>,
    pub read_data: Signal<In, Bits<24>>,
    pub ready: Signal<In, Bit>,
}

#[derive(LogicInterface, Default)]
#[join = "IoUser"]
pub struct IoPort {
    pub port: Signal<In, Bits<3>>,
    pub reads: Signal<In, Bit>,
    pub writes: Signal<In, Bit>,
    pub write_data: Signal<In, Bits<24>>,
    pub read_data: Signal<Out, Bits<24>>,
    pub ready: Signal<Out, Bit>,
}

/// How live colours reach the painter.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct LiveColor {
    pub value: Bits<8>,
    /// A pulse that sets red, in bit 0, green or blue to `value`.
    pub sets: Bits<3>,
    /// As [`PaintUser::finishes`].
    pub finishes: Bit,
}
