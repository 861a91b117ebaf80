//! The sequencer's tempo.

use rust_hdl::prelude::*;

/// Times each instruction, in ticks.
///
/// Ticks that pass while the sequencer is busy, or waiting for a frame, go into a backlog (20 ms of them
/// at most), which is counted off at one a cycle. So time lost to the long latch comes out of the next
/// wait, and the original tempo holds.
#[derive(LogicBlock, Default)]
pub struct Pacer {
    pub clock: Signal<In, Clock>,
    /// Forgets the backlog and the count.
    pub clear: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    /// Counts toward `last_tick`.
    pub run: Signal<In, Bit>,
    /// The duration in ticks, less one. It must stay while `run` is high.
    pub last_tick: Signal<In, Bits<11>>,
    /// A pulse when the duration is over. The next begins in the cycle after.
    pub elapsed: Signal<Out, Bit>,
    /// Running, with no backlog: only a tick can move it on.
    pub starved: Signal<Out, Bit>,
    backlog: DFF<Bits<12>>,
    counted: DFF<Bits<11>>,
    has_elapsed: DFF<Bit>,
    counts: Signal<Local, Bit>,
    change: Signal<Local, Bits<12>>,
}

impl Logic for Pacer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, backlog, counted, has_elapsed);
        self.elapsed.next = self.has_elapsed.q.val();
        self.starved.next = self.run.val() & !self.has_elapsed.q.val() & !self.backlog.q.val().any();
        self.counts.next = self.run.val() & !self.has_elapsed.q.val() & (self.tick.val() | self.backlog.q.val().any());
        self.has_elapsed.d.next =
            self.counts.val() & ((self.counted.q.val() & self.last_tick.val()) == self.last_tick.val());
        if self.counts.val() {
            self.counted.d.next = self.counted.q.val() + 1;
        }
        // Minus one, unless a tick has come.
        self.change.next = 0xFFF.into();
        if self.tick.val() {
            self.change.next = 1.into();
        }
        if (self.counts.val() != self.tick.val()) & !(self.tick.val() & self.backlog.q.val().get_bit(11)) {
            self.backlog.d.next = self.backlog.q.val() + self.change.val();
        }
        if self.clear.val() | self.has_elapsed.q.val() {
            self.counted.d.next = 0.into();
        }
        if self.clear.val() {
            self.backlog.d.next = 0.into();
        }
    }
}
