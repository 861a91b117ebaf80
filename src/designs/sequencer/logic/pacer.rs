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
    /// `run` is high, and there is no backlog to count off.
    pub waiting_for_tick: Signal<Out, Bit>,
    backlog: DFF<Bits<12>>,
    count: DFF<Bits<11>>,
    elapsed_reg: DFF<Bit>,
    count_enable: Signal<Local, Bit>,
    backlog_full: Signal<Local, Bit>,
    change: Signal<Local, Bits<12>>,
}

impl Logic for Pacer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, backlog, count, elapsed_reg);
        self.elapsed.next = self.elapsed_reg.q.val();
        self.waiting_for_tick.next = self.run.val() & !self.elapsed_reg.q.val() & !self.backlog.q.val().any();
        self.count_enable.next =
            self.run.val() & !self.elapsed_reg.q.val() & (self.tick.val() | self.backlog.q.val().any());
        self.elapsed_reg.d.next =
            self.count_enable.val() & ((self.count.q.val() & self.last_tick.val()) == self.last_tick.val());
        if self.count_enable.val() {
            self.count.d.next = self.count.q.val() + 1;
        }
        // The backlog gains a tick that is not counted at once, and loses one that is counted late. All ones is -1.
        self.backlog_full.next = self.backlog.q.val().get_bit(11);
        self.change.next = 0xFFF.into();
        if self.tick.val() {
            self.change.next = 1.into();
        }
        if (self.count_enable.val() != self.tick.val()) & !(self.tick.val() & self.backlog_full.val()) {
            self.backlog.d.next = self.backlog.q.val() + self.change.val();
        }
        if self.clear.val() | self.elapsed_reg.q.val() {
            self.count.d.next = 0.into();
        }
        if self.clear.val() {
            self.backlog.d.next = 0.into();
        }
    }
}
