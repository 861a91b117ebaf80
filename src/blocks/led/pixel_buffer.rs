//! A frame of pixels in block RAM.

use super::Pixel;
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::FastSlice;
use crate::blocks::stream::{Sink, Source};
use rust_hdl::prelude::*;

/// The address bits of a bank: three block RAMs, which hold 512 pixels.
const BANK_BITS: usize = 9;
/// Ten banks are all the block RAM of a UP5K.
pub const MAX_BUFFERED: usize = 10 << BANK_BITS;

/// Takes a whole frame at any pace, then gives it out with a pixel ready every other cycle.
#[derive(LogicBlock)]
pub struct PixelBuffer {
    pub clock: Signal<In, Clock>,
    /// Drops the frame.
    pub reset: Signal<In, Bit>,
    pub incoming: Sink<Pixel>,
    pub outgoing: Source<Pixel>,
    banks: Vec<RAM<Pixel, BANK_BITS>>,
    position: Counter<16>,
    draining: DFF<Bit>,
    /// The RAM has had its cycle to read the pixel at `position`.
    fetched: DFF<Bit>,
    write_enable: Signal<Local, Bit>,
    bank: Signal<Local, Bits<7>>,
    address: Signal<Local, Bits<BANK_BITS>>,
}

impl PixelBuffer {
    pub fn new(leds: usize) -> Self {
        assemble! {
            banks: (0..leds.div_ceil(1 << BANK_BITS)).map(|_| RAM::default()).collect(),
            position: Counter::new(leds as u64),
            .. clock, reset, incoming, outgoing, draining, fetched, write_enable, bank, address
        }
    }
}

impl Logic for PixelBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, draining, fetched);
        clock!(self, clock, position);
        self.incoming.ready.next = !self.draining.q.val() & !self.reset.val();
        self.outgoing.valid.next = self.fetched.q.val();
        self.write_enable.next = self.incoming.valid.val() & self.incoming.ready.val();
        self.position.step.next = self.write_enable.val() | (self.fetched.q.val() & self.outgoing.ready.val());
        self.position.clear.next = self.reset.val();
        self.fetched.d.next = self.draining.q.val() & !self.position.step.val() & !self.reset.val();
        self.draining.d.next = (self.draining.q.val() != self.position.wraps.val()) & !self.reset.val();

        self.address.next = self.position.value.val().get_bits::<BANK_BITS>(0);
        self.bank.next = self.position.value.val().get_bits::<7>(9);
        self.outgoing.data.next = self.banks[0].read_data.val();
        for i in 0..self.banks.len() {
            self.banks[i].read_clock.next = self.clock.val();
            self.banks[i].write_clock.next = self.clock.val();
            self.banks[i].read_address.next = self.address.val();
            self.banks[i].write_address.next = self.address.val();
            self.banks[i].write_data.next = self.incoming.data.val();
            self.banks[i].write_enable.next = self.write_enable.val() & (self.bank.val().index() == i);
            if self.bank.val().index() == i {
                self.outgoing.data.next = self.banks[i].read_data.val();
            }
        }
    }
}
