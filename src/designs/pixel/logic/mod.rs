//! The blocks of `pixel`.
//!
//! [`loader`] copies a show from the flash, or from the serial [`input`], into the [`cpu`]. That paints frames for the
//! [`output`], and reaches everything else through its [`ports`], the [`sensors`] among them.

pub mod core;
pub mod cpu;
mod dimmer;
mod input;
mod loader;
mod output;
mod ports;
mod sensors;

use crate::blocks::fields::fields;
use crate::designs::pixel::isa::paint::{BLEND, BLENDS, IS_COMPOSITE, KEEPS_COLOR, LED, OPACITY};
use rust_hdl::prelude::*;

/// An LED's number, times four, plus a channel: red, green, blue, or white.
pub type FrameAddress = Bits<14>;

/// What a show's header sets. [`header`](super::show::header) gives the meanings.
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
    /// A panel's colour order. Strings each have their own.
    pub order: Bits<8>,
    /// The white balance, in 256ths.
    pub red_balance: Bits<9>,
    pub green_balance: Bits<9>,
    pub blue_balance: Bits<9>,
    pub layout_crc: Bits<16>,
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
    /// `sets` or `finishes` may pulse. Low for five cycles after `finishes`, twelve in a mode that blends, and longer with
    /// `white_kelvin`.
    pub ready: Signal<In, Bit>,
    /// The LED is the last of the frame, or of a composite's pass.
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

/// How the processor reads and writes a port. It holds its request until `done`.
#[derive(LogicInterface, Default)]
#[join = "IoPort"]
pub struct IoUser {
    pub requests: Signal<Out, Bit>,
    /// The number of a [`Port`](super::isa::Port).
    pub port: Signal<Out, Bits<5>>,
    pub is_read: Signal<Out, Bit>,
    /// What is written; or the index of what is read.
    pub write_data: Signal<Out, Bits<32>>,
    /// A pulse in the cycle after the port has taken the request.
    pub done: Signal<In, Bit>,
    /// With `done`: what was read. It is 0 while nothing is requested.
    pub read_data: Signal<In, Bits<30>>,
}

#[derive(LogicInterface, Default)]
#[join = "IoUser"]
pub struct IoPort {
    pub requests: Signal<In, Bit>,
    pub port: Signal<In, Bits<5>>,
    pub is_read: Signal<In, Bit>,
    pub write_data: Signal<In, Bits<32>>,
    pub done: Signal<Out, Bit>,
    pub read_data: Signal<Out, Bits<30>>,
}

/// What the ports ask of the painter.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct PaintCommand {
    /// Pulses that take the written value as the ports of these names do.
    pub sets_mode: Bit,
    pub sets_led: Bit,
    pub sets_last_led: Bit,
    /// While the painter is idle, its address is of this channel of the next LED.
    pub peeked_channel: Bits<2>,
}

/// How the painter treats an LED. [`paint`](super::isa::paint) gives the meanings.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct PaintMode {
    pub opacity: Bits<9>,
    pub blend: Bits<3>,
    pub blends: Bit,
    pub is_composite: Bit,
}

fields! {
    PaintFields;
    numbers: OPACITY, BLEND, LED;
    flags: BLENDS, IS_COMPOSITE, KEEPS_COLOR;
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
