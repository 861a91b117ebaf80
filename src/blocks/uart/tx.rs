//! The UART transmitter.

use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::bits_of;
use crate::blocks::stream::Sink;
use crate::board::clock::ClockRate;
use rust_hdl::prelude::*;

/// Sends 8N1 bytes. It keeps no copy of a byte: the transfer happens as the stop bit ends.
///
/// ```text
/// bytes.valid   __/-------------------------------------\_
/// pin           ---\_____< b0  >< b1  > .. < b7  >/-------
/// bytes.ready   ______________________________________/-\_
/// ```
#[derive(LogicBlock)]
pub struct UartTx {
    /// The system clock.
    pub clock: Signal<In, Clock>,
    /// What to send.
    pub bytes: Sink<Bits<8>>,
    /// To the pin.
    pub pin: Signal<Out, Bit>,
    bit_time: Counter<19>,
    bit_count: Counter<4>,
    /// The byte between its start and stop bits.
    framed: Signal<Local, Bits<10>>,
    /// The pin's inverse, so that the line powers up idle (high).
    low: DFF<Bit>,
}

impl UartTx {
    /// For a line of this speed.
    ///
    /// # Panics
    /// If `baud` is under 50.
    pub fn new(rate: ClockRate, baud: u32) -> Self {
        assemble! {
            bit_time: Counter::new(rate.cycles(1e9 / f64::from(baud))),
            bit_count: Counter::new(10),
            .. clock, bytes, pin, framed, low
        }
    }
}

impl Logic for UartTx {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, low);
        clock!(self, clock, bit_time, bit_count);
        self.bit_time.step.next = true;
        self.bit_time.clear.next = !self.bytes.valid.val();
        self.bit_count.step.next = self.bit_time.wraps.val();
        self.bit_count.clear.next = false;
        self.bytes.ready.next = self.bit_count.wraps.val();
        // The start bit is bit 0, and low; the stop bit is bit 9, and high.
        self.framed.next = bits_of::<10>((self.bytes.data.val().index() << 1) | (1 << 9));
        self.low.d.next = self.bytes.valid.val() & !self.framed.val().get_bit(self.bit_count.value.val().index());
        self.pin.next = !self.low.q.val();
    }
}
