//! The UART transmitter.

use crate::blocks::fast::bits_of;
use crate::blocks::{assemble, counter::Counter};
use crate::board::clock::ClockRate;
use rust_hdl::prelude::*;

/// Sends 8N1 bytes. It keeps no copy of a byte: the transfer happens as the stop bit ends.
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
    bit_time: Counter<19>,
    bit_count: Counter<4>,
    /// The byte between its start and stop bits.
    framed: Signal<Local, Bits<10>>,
    /// The pin's inverse, so that it powers up idle.
    low: DFF<Bit>,
}

impl UartTransmitter {
    /// For a line of this speed.
    ///
    /// # Panics
    /// If `baud` is under 50.
    pub fn new(rate: ClockRate, baud: u32) -> Self {
        assemble! {
            bit_time: Counter::new(rate.cycles(1e9 / f64::from(baud))),
            bit_count: Counter::new(10),
            .. clock, data, valid, ready, pin, framed, low
        }
    }
}

impl Logic for UartTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, low);
        clock!(self, clock, bit_time, bit_count);
        self.bit_time.step.next = true;
        self.bit_time.clear.next = !self.valid.val();
        self.bit_count.step.next = self.bit_time.wraps.val();
        self.bit_count.clear.next = false;
        self.ready.next = self.bit_count.wraps.val();
        self.framed.next = bits_of::<10>((self.data.val().index() << 1) | 512);
        self.low.d.next = self.valid.val() & !self.framed.val().get_bit(self.bit_count.value.val().index());
        self.pin.next = !self.low.q.val();
    }
}
