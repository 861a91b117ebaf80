//! Tells whether the board's 12 MHz clock arrives.

use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use rust_hdl::prelude::*;

/// The cycles that it judges by.
const WINDOW: u64 = 1 << 12;

/// Samples the pin with a clock of about twice its rate, so that most samples differ from the
/// one before. Noise on an open pin does not do that a quarter of the time.
#[derive(LogicBlock)]
pub struct CrystalWatch {
    pub clock: Signal<In, Clock>,
    pub pin: Signal<In, Bit>,
    pub running: Signal<Out, Bit>,
    synchronizer: BitSynchronizer,
    window: Counter<12>,
    edges: Counter<11>,
    previous: DFF<Bit>,
    verdict: DFF<Bit>,
}

impl Default for CrystalWatch {
    fn default() -> Self {
        assemble! {
            window: Counter::new(WINDOW),
            edges: Counter::new(WINDOW / 4),
            .. clock, pin, running, synchronizer, previous, verdict
        }
    }
}

impl Logic for CrystalWatch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, previous, verdict);
        clock!(self, clock, synchronizer, window, edges);
        self.synchronizer.sig_in.next = self.pin.val();
        self.previous.d.next = self.synchronizer.sig_out.val();
        self.window.step.next = true;
        self.window.clear.next = false;
        self.edges.step.next = (self.previous.q.val() != self.synchronizer.sig_out.val()) & !self.edges.at_last.val();
        self.edges.clear.next = self.window.wraps.val();
        self.running.next = self.verdict.q.val();
        if self.window.wraps.val() {
            self.verdict.d.next = self.edges.at_last.val();
        }
    }
}
