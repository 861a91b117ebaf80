//! The UART receiver.

use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::bits_of;
use crate::blocks::stream::Source;
use crate::board::clock::ClockRate;
use rust_hdl::prelude::*;

/// Half bits from the start of a byte to the middle of its stop bit.
const HALF_BITS_TO_STOP: u64 = 19;

/// Receives 8N1 bytes. It samples mid-bit and is free again from the middle of the stop bit, so it
/// takes bytes back to back from a sender that is 3 % off.
///
/// After a low stop bit it waits until the line has been high for half a bit, so a break gives one
/// `framing_error` and no byte.
///
/// A byte must be taken within one and a half bit times, before the next begins to replace it.
///
/// ```text
/// pin           ---\_____< b0  >< b1  > .. < b7  >/-------
/// sampled             ^     ^      ^          ^      ^
/// bytes.valid   _____________________________________/----
/// ```
#[derive(LogicBlock)]
pub struct UartRx {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// Straight from the pin.
    pub pin: Signal<In, Bit>,
    /// What has arrived.
    pub bytes: Source<Bits<8>>,
    /// A pulse for a byte whose stop bit was low.
    pub framing_error: Signal<Out, Bit>,
    /// A byte is arriving.
    pub busy: Signal<Out, Bit>,
    /// Synchronises the pin's inverse, so that flip-flops that power up at 0 read as an idle line.
    low: BitSynchronizer,
    half_bit_timer: Counter<18>,
    half_bit_count: Counter<5>,
    receiving: DFF<Bit>,
    shift: DFF<Bits<8>>,
    full: DFF<Bit>,
    error_reg: DFF<Bit>,
    /// A framing error has come, and the line has yet to be idle.
    recovering: DFF<Bit>,
    level: Signal<Local, Bit>,
}

impl UartRx {
    /// For a line of this speed.
    ///
    /// # Panics
    /// If `baud` is under 50.
    pub fn new(rate: ClockRate, baud: u32) -> Self {
        assemble! {
            half_bit_timer: Counter::new(Self::half_bit_cycles(rate, baud)),
            half_bit_count: Counter::new(HALF_BITS_TO_STOP),
            .. clock, pin, bytes, framing_error, busy, low, receiving, shift, full, error_reg, recovering, level
        }
    }

    /// Clock cycles in half a bit. What rounding loses here comes out of the sender's 3 %.
    pub(crate) fn half_bit_cycles(rate: ClockRate, baud: u32) -> u64 {
        rate.cycles(0.5e9 / f64::from(baud))
    }
}

impl Logic for UartRx {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, receiving, shift, full, error_reg, recovering);
        clock!(self, clock, low, half_bit_timer, half_bit_count);
        self.low.sig_in.next = !self.pin.val();
        self.level.next = !self.low.sig_out.val();
        self.bytes.data.next = self.shift.q.val();
        self.bytes.valid.next = self.full.q.val();
        self.framing_error.next = self.error_reg.q.val();
        self.busy.next = self.receiving.q.val();
        self.half_bit_timer.step.next = true;
        self.half_bit_timer.clear.next = !self.receiving.q.val();
        self.half_bit_count.step.next = self.half_bit_timer.wraps.val();
        self.half_bit_count.clear.next = !self.receiving.q.val();
        self.error_reg.d.next = false;
        if self.bytes.ready.val() {
            self.full.d.next = false;
        }
        if self.recovering.q.val() {
            self.half_bit_timer.clear.next = self.low.sig_out.val();
            self.recovering.d.next = self.low.sig_out.val() | !self.half_bit_timer.wraps.val();
        } else if !self.receiving.q.val() {
            self.receiving.d.next = self.low.sig_out.val();
        } else if self.half_bit_count.wraps.val() {
            self.receiving.d.next = false;
            self.full.d.next = !self.low.sig_out.val();
            self.error_reg.d.next = self.low.sig_out.val();
            self.recovering.d.next = self.low.sig_out.val();
        } else if self.half_bit_timer.wraps.val() & !self.half_bit_count.value.val().get_bit(0) {
            if self.half_bit_count.value.val().any() {
                self.shift.d.next = bits_of::<8>(self.shift.q.val().index() >> 1).replace_bit(7, self.level.val());
            } else {
                // A start bit that is gone by its middle was a glitch.
                self.receiving.d.next = self.low.sig_out.val();
            }
        }
    }
}
