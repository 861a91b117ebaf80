//! The set-up that a panel of FM6126A chips needs before it lights.

use crate::blocks::fast::FastSlice;
use crate::blocks::{assemble, constant, counter::Counter};
use rust_hdl::prelude::*;

/// While the panel is `free`, shifts 7FFF across the row with the latch high for the last 11 clocks, then
/// 0040 with it high for the last 12. Its outputs are low before and after, so they can be ORed
/// with the scanner's.
///
/// It does so again after every 1,024 refreshes, for a panel whose power comes late or drops out.
#[derive(LogicBlock)]
pub struct Fm6126aSetup {
    pub clock: Signal<In, Clock>,
    /// Low during a refresh, and during reset.
    pub free: Signal<In, Bit>,
    pub done: Signal<Out, Bit>,
    /// For all six colour lines.
    pub data: Signal<Out, Bit>,
    pub panel_clock: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    /// A column takes four cycles: data, clock high, clock low, latch low if it is the last.
    quarter: Counter<2>,
    column: Counter<6>,
    register: Counter<1>,
    refreshes: Counter<10>,
    was_free: DFF<Bit>,
    finished: DFF<Bit>,
    data_line: DFF<Bit>,
    clock_line: DFF<Bit>,
    latch_line: DFF<Bit>,
    latch_from: [Constant<Bits<6>>; 2],
}

impl Fm6126aSetup {
    pub fn new(width: usize) -> Self {
        assemble! {
            quarter: Counter::new(4),
            column: Counter::new(width as u64),
            register: Counter::new(2),
            refreshes: Counter::new(1024),
            latch_from: [11, 12].map(|clocks| constant(width - clocks)),
            .. clock, free, was_free, done, data, panel_clock, latch, finished, data_line, clock_line, latch_line
        }
    }
}

impl Logic for Fm6126aSetup {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_free, finished, data_line, clock_line, latch_line);
        clock!(self, clock, quarter, column, register, refreshes);
        self.done.next = self.finished.q.val();
        self.data.next = self.data_line.q.val();
        self.panel_clock.next = self.clock_line.q.val();
        self.latch.next = self.latch_line.q.val();
        self.quarter.step.next = self.free.val() & !self.finished.q.val();
        self.column.step.next = self.quarter.wraps.val();
        self.register.step.next = self.column.wraps.val();
        self.quarter.clear.next = false;
        self.column.clear.next = false;
        self.register.clear.next = false;
        self.was_free.d.next = self.free.val();
        self.refreshes.step.next = self.was_free.q.val() & !self.free.val();
        self.refreshes.clear.next = false;
        self.finished.d.next = (self.finished.q.val() & !self.refreshes.wraps.val()) | self.register.wraps.val();

        self.clock_line.d.next = self.quarter.value.val() == 1;
        self.data_line.d.next = self.column.value.val().get_bits::<4>(0).any();
        self.latch_line.d.next = self.column.value.val() >= self.latch_from[0].val();
        if self.register.at_last.val() {
            self.data_line.d.next = self.column.value.val().get_bits::<4>(0) == 9;
            self.latch_line.d.next = self.column.value.val() >= self.latch_from[1].val();
        }
        if self.column.wraps.val() {
            self.data_line.d.next = false;
            self.latch_line.d.next = false;
        }
    }
}
