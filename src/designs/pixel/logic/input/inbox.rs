//! Holds what has come over the serial port until it can be used.

use crate::blocks::fast::FastSlice;
use crate::blocks::stream::Source;
use crate::blocks::{assemble, constant};
use crate::designs::pixel::protocol::INBOX_BANK_BYTES;
use rust_hdl::prelude::*;

/// A byte FIFO in block RAM, which can be read in every second cycle.
#[derive(LogicBlock)]
pub struct Inbox {
    pub clock: Signal<In, Clock>,
    /// A pulse that empties the FIFO.
    pub clear: Signal<In, Bit>,
    /// Returns the read pointer to the first byte.
    pub rewinds: Signal<In, Bit>,
    /// A pulse that adds `incoming`.
    pub arrived: Signal<In, Bit>,
    pub incoming: Signal<In, Bits<8>>,
    /// Keeps `bytes` valid even when the FIFO is empty, for a reader that cannot stop halfway.
    pub is_endless: Signal<In, Bit>,
    pub bytes: Source<Bits<8>>,
    pub is_empty: Signal<Out, Bit>,
    /// The bytes written since `clear`, modulo 2^14.
    pub count: Signal<Out, Bits<14>>,
    /// `count` is half of the capacity or more; and, for `overflowed`, has exceeded the capacity.
    pub is_half_full: Signal<Out, Bit>,
    pub overflowed: Signal<Out, Bit>,
    banks: Vec<RAM<Bits<8>, 12>>,
    written: DFF<Bits<14>>,
    taken: DFF<Bits<13>>,
    /// The RAM's output is the byte at `taken`.
    is_fresh: DFF<Bit>,
    has_overflowed: DFF<Bit>,
    half: Constant<Bits<14>>,
    size: Constant<Bits<14>>,
    has_one_bank: Constant<Bit>,
}

impl Inbox {
    /// `bytes` is the size of one bank, or of two.
    pub fn new(bytes: usize) -> Self {
        assemble! {
            banks: (0..bytes / INBOX_BANK_BYTES).map(|_| RAM::default()).collect(),
            half: constant(bytes / 2),
            size: constant(bytes),
            has_one_bank: Constant::new(bytes == INBOX_BANK_BYTES),
            .. clock, clear, rewinds, arrived, incoming, is_endless, bytes, is_empty, count, is_half_full, overflowed, written,
            taken, is_fresh, has_overflowed
        }
    }
}

impl Logic for Inbox {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, written, taken, is_fresh, has_overflowed);
        self.count.next = self.written.q.val();
        self.is_empty.next = self.written.q.val().get_bits::<13>(0) == self.taken.q.val();
        self.is_half_full.next = (self.written.q.val() & self.half.val()).any();
        self.overflowed.next = self.has_overflowed.q.val();
        self.bytes.valid.next = self.is_fresh.q.val();
        self.bytes.data.next = 0.into();
        for i in 0..self.banks.len() {
            self.banks[i].read_clock.next = self.clock.val();
            self.banks[i].write_clock.next = self.clock.val();
            self.banks[i].read_address.next = self.taken.q.val().get_bits::<12>(0);
            self.banks[i].write_address.next = self.written.q.val().get_bits::<12>(0);
            self.banks[i].write_data.next = self.incoming.val();
            self.banks[i].write_enable.next =
                self.arrived.val() & (self.has_one_bank.val() | (self.written.q.val().get_bits::<1>(12).index() == i));
            if self.has_one_bank.val() | (self.taken.q.val().get_bits::<1>(12).index() == i) {
                self.bytes.data.next = self.banks[i].read_data.val();
            }
        }

        self.is_fresh.d.next = !self.is_empty.val() | self.is_endless.val();
        if self.is_fresh.q.val() & self.bytes.ready.val() {
            self.taken.d.next = self.taken.q.val() + 1;
            self.is_fresh.d.next = false;
        }
        if self.arrived.val() {
            self.written.d.next = self.written.q.val() + 1;
            self.has_overflowed.d.next = self.has_overflowed.q.val() | (self.written.q.val() & self.size.val()).any();
        }
        if self.clear.val() | self.rewinds.val() {
            self.taken.d.next = 0.into();
            self.is_fresh.d.next = false;
        }
        if self.clear.val() {
            self.written.d.next = 0.into();
            self.has_overflowed.d.next = false;
        }
    }
}
