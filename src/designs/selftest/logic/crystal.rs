//! Tells whether the board's 12 MHz clock arrives.

use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use rust_hdl::prelude::*;

/// Edges are counted over this many cycles.
const WINDOW_CYCLES: u64 = 1 << 12;

/// Samples the pin with a clock of about twice its rate, so that most samples differ from the
/// one before. It reports a clock if a quarter of them do, which noise on an open pin does not reach.
#[derive(LogicBlock)]
pub struct ClockDetector {
    pub clock: Signal<In, Clock>,
    pub pin: Signal<In, Bit>,
    pub running: Signal<Out, Bit>,
    synchronizer: BitSynchronizer,
    window: Counter<12>,
    edges: Counter<11>,
    previous: DFF<Bit>,
    running_reg: DFF<Bit>,
}

impl Default for ClockDetector {
    fn default() -> Self {
        assemble! {
            window: Counter::new(WINDOW_CYCLES),
            edges: Counter::new(WINDOW_CYCLES / 4),
            .. clock, pin, running, synchronizer, previous, running_reg
        }
    }
}

impl Logic for ClockDetector {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, previous, running_reg);
        clock!(self, clock, synchronizer, window, edges);
        self.synchronizer.sig_in.next = self.pin.val();
        self.previous.d.next = self.synchronizer.sig_out.val();
        self.window.step.next = true;
        self.window.clear.next = false;
        self.edges.step.next = (self.previous.q.val() != self.synchronizer.sig_out.val()) & !self.edges.at_last.val();
        self.edges.clear.next = self.window.wraps.val();
        self.running.next = self.running_reg.q.val();
        if self.window.wraps.val() {
            self.running_reg.d.next = self.edges.at_last.val();
        }
    }
}
