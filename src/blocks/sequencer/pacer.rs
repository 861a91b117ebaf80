//! The sequencer's tempo.

use rust_hdl::prelude::*;

/// Makes the sequencer pay for each instruction in ticks.
///
/// Ticks that pass while it is busy, or waiting for a frame, are saved (20 ms of them at most) and
/// spent one a cycle. So time lost to the long latch comes out of the next wait, and the original
/// tempo holds.
#[derive(LogicBlock, Default)]
pub struct Pacer {
    pub clock: Signal<In, Clock>,
    pub clear: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    pub paying: Signal<In, Bit>,
    /// The price in ticks, less one. It must stay while `paying`.
    pub last_tick: Signal<In, Bits<11>>,
    /// A pulse when the price is met. Payment of the next begins in the cycle after.
    pub paid: Signal<Out, Bit>,
    /// Paying, with nothing saved.
    pub waiting: Signal<Out, Bit>,
    saved: DFF<Bits<12>>,
    spent: DFF<Bits<11>>,
    settled: DFF<Bit>,
    spends: Signal<Local, Bit>,
    change: Signal<Local, Bits<12>>,
}

impl Logic for Pacer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, saved, spent, settled);
        self.paid.next = self.settled.q.val();
        self.waiting.next = self.paying.val() & !self.settled.q.val() & !self.saved.q.val().any();
        self.spends.next = self.paying.val() & !self.settled.q.val() & (self.tick.val() | self.saved.q.val().any());
        self.settled.d.next = self.spends.val() & ((self.spent.q.val() & self.last_tick.val()) == self.last_tick.val());
        if self.spends.val() {
            self.spent.d.next = self.spent.q.val() + 1;
        }
        self.change.next = 4095.into();
        if self.tick.val() {
            self.change.next = 1.into();
        }
        if (self.spends.val() != self.tick.val()) & !(self.tick.val() & self.saved.q.val().get_bit(11)) {
            self.saved.d.next = self.saved.q.val() + self.change.val();
        }
        if self.clear.val() | self.settled.q.val() {
            self.spent.d.next = 0.into();
        }
        if self.clear.val() {
            self.saved.d.next = 0.into();
        }
    }
}
