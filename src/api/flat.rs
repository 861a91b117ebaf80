//! Blocks whose streams are separate ports.
//!
//! rust-hdl wants every input driven, so an interface cannot be added to a block without breaking
//! the programs that use it. These keep their ports, around the blocks that have interfaces.

use crate::blocks::assemble;
use crate::blocks::led::LANES;
use crate::blocks::led::pixel_output::check_length;
use crate::blocks::led::serializer::Serializer;
use crate::blocks::uart::rx::UartRx;
use crate::blocks::uart::tx::UartTx;
use crate::board::clock::ClockRate;
use crate::led::chip::Chip;
use crate::support::error::Result;
use rust_hdl::prelude::*;

/// Turns a stream of slices into the waveform of any supported LED chip, on up to 16 strings.
///
/// A slice is one colour bit for each string, most significant bit first. Once a frame has begun,
/// each slice must be valid within 1.25 µs of the transfer before it. For one string,
/// [`PixelOutput`](super::parts::PixelOutput) is simpler.
#[derive(LogicBlock)]
pub struct LedOutput {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// Drops the frame, and takes the lines low.
    pub reset: Signal<In, Bit>,
    /// From a [`TimeBase`](super::parts::TimeBase).
    pub tick: Signal<In, Bit>,
    /// The strings that are sent the frame. The others hold their picture.
    pub lanes: Signal<In, Bits<LANES>>,
    /// The stream's data.
    pub slice: Signal<In, Bits<LANES>>,
    /// This slice ends the frame.
    pub last: Signal<In, Bit>,
    /// A slice is on offer.
    pub valid: Signal<In, Bit>,
    /// The slice is taken in this cycle.
    pub ready: Signal<Out, Bit>,
    /// A frame would begin at once.
    pub idle: Signal<Out, Bit>,
    /// A frame is on the wires.
    pub sending: Signal<Out, Bit>,
    /// To each string's data input.
    pub data: Signal<Out, Bits<LANES>>,
    /// To every string's clock input, for chips that have one.
    pub led_clock: Signal<Out, Bit>,
    inner: Serializer,
}

impl LedOutput {
    /// An output for strings of up to 65,536 `leds`, of a chip named as in a project file, such as `ws2812b`.
    pub fn for_chip(chip: &str, leds: usize, rate: ClockRate) -> Result<Self> {
        check_length(leds)?;
        Ok(assemble! {
            inner: Serializer::for_chip(Chip::known(chip)?, leds, rate)?,
            .. clock, reset, tick, lanes, slice, last, valid, ready, idle, sending, data, led_clock
        })
    }
}

impl Logic for LedOutput {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, inner);
        self.inner.reset.next = self.reset.val();
        self.inner.tick.next = self.tick.val();
        self.inner.lanes.next = self.lanes.val();
        self.inner.slices.data.next.bits = self.slice.val();
        self.inner.slices.data.next.last = self.last.val();
        self.inner.slices.valid.next = self.valid.val();
        self.ready.next = self.inner.slices.ready.val();
        self.idle.next = self.inner.idle.val();
        self.sending.next = self.inner.sending.val();
        self.data.next = self.inner.data.val();
        self.led_clock.next = self.inner.led_clock.val();
    }
}

/// A [`UartRx`] whose stream is three separate ports.
#[derive(LogicBlock)]
pub struct UartReceiver {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// Straight from the pin.
    pub pin: Signal<In, Bit>,
    /// The stream's data.
    pub data: Signal<Out, Bits<8>>,
    /// A byte is on offer.
    pub valid: Signal<Out, Bit>,
    /// Takes the byte.
    pub ready: Signal<In, Bit>,
    /// A pulse for a byte whose stop bit was low.
    pub framing_error: Signal<Out, Bit>,
    /// A byte is arriving.
    pub busy: Signal<Out, Bit>,
    inner: UartRx,
}

impl UartReceiver {
    /// As [`UartRx::new`].
    pub fn new(rate: ClockRate, baud: u32) -> Self {
        assemble! { inner: UartRx::new(rate, baud), .. clock, pin, data, valid, ready, framing_error, busy }
    }
}

impl Logic for UartReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, inner);
        self.inner.pin.next = self.pin.val();
        self.inner.bytes.ready.next = self.ready.val();
        self.data.next = self.inner.bytes.data.val();
        self.valid.next = self.inner.bytes.valid.val();
        self.framing_error.next = self.inner.framing_error.val();
        self.busy.next = self.inner.busy.val();
    }
}

/// A [`UartTx`] whose stream is three separate ports.
#[derive(LogicBlock)]
pub struct UartTransmitter {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// The stream's data.
    pub data: Signal<In, Bits<8>>,
    /// A byte is on offer.
    pub valid: Signal<In, Bit>,
    /// The byte has been sent.
    pub ready: Signal<Out, Bit>,
    /// To the pin.
    pub pin: Signal<Out, Bit>,
    inner: UartTx,
}

impl UartTransmitter {
    /// As [`UartTx::new`].
    pub fn new(rate: ClockRate, baud: u32) -> Self {
        assemble! { inner: UartTx::new(rate, baud), .. clock, data, valid, ready, pin }
    }
}

impl Logic for UartTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, inner);
        self.inner.bytes.data.next = self.data.val();
        self.inner.bytes.valid.next = self.valid.val();
        self.ready.next = self.inner.bytes.ready.val();
        self.pin.next = self.inner.pin.val();
    }
}
