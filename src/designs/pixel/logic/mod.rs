//! The blocks of `pixel`.
//!
//! [`loader`] copies a show from the flash into the [`processor`], whose [`painter`] fills one of the two
//! [`frames`]. [`pacer`] swaps them, [`limiter`] works out how bright the frame may be, and [`sender`]
//! turns it into slices for the serializer, or [`scanout`] into rows for a panel. What comes over the serial
//! port, [`serial`] puts in the [`inbox`]: from there the loader takes an effect, and [`relay`] a live frame.

pub mod core;
mod divider;
mod execute;
mod frames;
mod inbox;
mod limiter;
mod loader;
mod multiplier;
mod pacer;
mod painter;
pub mod processor;
mod registers;
mod relay;
mod replies;
mod root;
mod scanout;
mod sender;
mod serial;
mod wave;

use rust_hdl::prelude::*;

/// An LED's number, times four, plus a channel: red, green, blue, or what the three have in common.
pub type FrameAddress = Bits<14>;

/// What a show's header sets. `content.rs` gives the meanings.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ShowSettings {
    pub code_words: Bits<15>,
    pub last_led: Bits<12>,
    pub last_position: Bits<12>,
    pub frame_cycles: Bits<26>,
    pub refresh_cycles: Bits<23>,
    pub rounded_budget: Bits<31>,
    pub budget: Bits<31>,
    pub brightness: Bits<8>,
    pub dither_mask: Bits<8>,
    pub rounding: Bits<8>,
    pub order: Bits<8>,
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
    /// A pulse that finishes an LED. Neither pulse may come in the four cycles after it.
    pub finishes: Signal<Out, Bit>,
    /// The LED is the frame's last. It holds for two cycles after `finishes`.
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
    pub is_last: Signal<Out, Bit>,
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
