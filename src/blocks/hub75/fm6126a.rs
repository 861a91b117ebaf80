//! The set-up that a panel of FM6126A chips needs before it lights.

use crate::blocks::counter::Counter;
use crate::blocks::fast::FastSlice;
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

/// For each of the chip's two registers: its value, sent most significant bit first, and the number of clocks for which
/// the latch is high at the end of the row, which selects the register.
const REGISTERS: [(u16, usize); 2] = [(0x7FFF, 11), (0x0040, 12)];
const REFRESHES_PER_SETUP: u64 = 1024;

/// While the panel is `free`, shifts each register's value into every chip of the row. Its outputs are
/// low before and after.
///
/// The set-up repeats after every 1,024 refreshes, for a panel whose power comes late or drops out.
///
/// ```text
/// data          <  7FFF  >< .. ><  7FFF  >_<  0040  >< .. ><  0040  >_
/// panel_clock   _/\/\/\/\/\/\/\/\/\/\/\/\___/\/\/\/\/\/\/\/\/\/\/\/\__
/// latch         ___________/- 11 clocks -\____________/- 12 clocks --\_
/// ```
#[derive(LogicBlock)]
pub struct Fm6126aSetup {
    pub clock: Signal<In, Clock>,
    /// Low during a refresh, and during reset.
    pub free: Signal<In, Bit>,
    /// The chips are set up, and a refresh may begin.
    pub done: Signal<Out, Bit>,
    /// For all six colour lines.
    pub data: Signal<Out, Bit>,
    pub panel_clock: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    /// A column takes four cycles: data, clock high, clock low, latch low if it is the last.
    quarter: Counter<2>,
    column: Counter<8>,
    register: Counter<1>,
    refreshes: Counter<10>,
    was_free: DFF<Bit>,
    done_reg: DFF<Bit>,
    data_reg: DFF<Bit>,
    clock_reg: DFF<Bit>,
    latch_reg: DFF<Bit>,
    /// The value's bit that this column gets.
    bit_index: Signal<Local, Bits<4>>,
    values: [Constant<Bits<16>>; 2],
    latch_from: [Constant<Bits<8>>; 2],
}

impl Fm6126aSetup {
    pub fn new(width: usize) -> Self {
        assemble! {
            quarter: Counter::new(4),
            column: Counter::new(width as u64),
            register: Counter::new(2),
            refreshes: Counter::new(REFRESHES_PER_SETUP),
            values: REGISTERS.map(|(value, _)| constant(value)),
            latch_from: REGISTERS.map(|(_, clocks)| constant(width - clocks)),
            .. clock, free, was_free, done, data, panel_clock, latch, done_reg, data_reg, clock_reg, latch_reg,
            bit_index
        }
    }
}

impl Logic for Fm6126aSetup {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_free, done_reg, data_reg, clock_reg, latch_reg);
        clock!(self, clock, quarter, column, register, refreshes);
        self.done.next = self.done_reg.q.val();
        self.data.next = self.data_reg.q.val();
        self.panel_clock.next = self.clock_reg.q.val();
        self.latch.next = self.latch_reg.q.val();
        self.quarter.step.next = self.free.val() & !self.done_reg.q.val();
        self.column.step.next = self.quarter.wraps.val();
        self.register.step.next = self.column.wraps.val();
        self.quarter.clear.next = false;
        self.column.clear.next = false;
        self.register.clear.next = false;
        self.was_free.d.next = self.free.val();
        self.refreshes.step.next = self.was_free.q.val() & !self.free.val();
        self.refreshes.clear.next = false;
        self.done_reg.d.next = (self.done_reg.q.val() & !self.refreshes.wraps.val()) | self.register.wraps.val();

        self.clock_reg.d.next = self.quarter.value.val() == 1;
        self.bit_index.next = !self.column.value.val().get_bits::<4>(0);
        self.data_reg.d.next = self.values[0].val().get_bit(self.bit_index.val().index());
        self.latch_reg.d.next = self.column.value.val() >= self.latch_from[0].val();
        if self.register.at_last.val() {
            self.data_reg.d.next = self.values[1].val().get_bit(self.bit_index.val().index());
            self.latch_reg.d.next = self.column.value.val() >= self.latch_from[1].val();
        }
        if self.column.wraps.val() {
            self.data_reg.d.next = false;
            self.latch_reg.d.next = false;
        }
    }
}
