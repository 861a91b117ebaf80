//! Decides who reads the flash: the loader, or the show that is running.

use super::flash::SharedFlash;
use crate::blocks::assemble;
use crate::blocks::spi::SpiWires;
use crate::blocks::stream::{Sink, Source};
use crate::board::clock::ClockRate;
use rust_hdl::prelude::*;
use std::ops::Range;

/// The board's USB chip shares the flash's wires. So the flash is selected only while one of the two holds a read open.
#[derive(LogicBlock)]
pub struct FlashArbiter<const ADDRESS_BITS: usize> {
    pub clock: Signal<In, Clock>,
    /// Sends the flash its wake command again.
    pub reset: Signal<In, Bit>,
    /// From a `TimeBase`.
    pub tick: Signal<In, Bit>,
    pub wires: SpiWires,
    /// The flash is deselected, and can begin a read.
    pub is_free: Signal<Out, Bit>,

    // The loader's side.
    /// Asks for a read from `record_address`, which begins once `is_free`.
    pub opens: Signal<In, Bit>,
    pub record_address: Signal<In, Bits<ADDRESS_BITS>>,
    pub record: Source<Bits<8>>,
    /// Ends any read, the show's too.
    pub closes: Signal<In, Bit>,

    // The show's side, which is the loader's ports of the same names.
    pub running: Signal<In, Bit>,
    pub seeks: Sink<Bits<ADDRESS_BITS>>,
    pub bytes: Source<Bits<8>>,
    pub releases: Signal<In, Bit>,
    pub log: Sink<Bits<24>>,

    flash: SharedFlash<ADDRESS_BITS>,
    /// The open read is to stay open.
    is_held: DFF<Bit>,
}

impl<const ADDRESS_BITS: usize> FlashArbiter<ADDRESS_BITS> {
    pub fn new(log: Option<Range<usize>>, rate: ClockRate) -> Self {
        assemble! {
            flash: SharedFlash::new(log, rate),
            .. clock, reset, tick, wires, is_free, opens, record_address, record, closes, running, seeks, bytes, releases,
            log, is_held
        }
    }
}

impl<const ADDRESS_BITS: usize> Logic for FlashArbiter<ADDRESS_BITS> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_held);
        clock!(self, clock, flash);
        self.flash.reset.next = self.reset.val();
        self.flash.tick.next = self.tick.val();
        SpiWires::link(&mut self.wires, &mut self.flash.wires);
        Sink::<Bits<24>>::link(&mut self.log, &mut self.flash.log);

        self.is_free.next = self.flash.reads.ready.val();
        self.seeks.ready.next = self.flash.reads.ready.val();
        self.flash.reads.data.next = self.record_address.val();
        if self.running.val() {
            self.flash.reads.data.next = self.seeks.data.val();
        }
        // A new request aborts the open read. So a read that is not held is ended by a dummy request, which is
        // withdrawn before it can be accepted.
        self.flash.reads.valid.next =
            self.opens.val() | self.seeks.valid.val() | (!self.is_held.q.val() & !self.flash.reads.ready.val());
        if self.opens.val() | self.seeks.valid.val() {
            self.is_held.d.next = true;
        }
        if self.closes.val() | self.releases.val() {
            self.is_held.d.next = false;
        }

        // Both sides are offered every byte, as only one of them is ever reading.
        self.record.data.next = self.flash.bytes.data.val();
        self.record.valid.next = self.flash.bytes.valid.val();
        self.bytes.data.next = self.flash.bytes.data.val();
        self.bytes.valid.next = self.flash.bytes.valid.val();
        self.flash.bytes.ready.next = self.record.ready.val() | self.bytes.ready.val();
    }
}
