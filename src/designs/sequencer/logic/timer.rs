//! The Timer instruction.

use super::fields::Fields;
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use rust_hdl::prelude::*;

/// Dark for `wait_hours`, then lit for `on_hours` and dark for `off_hours`, again and again.
#[derive(LogicBlock)]
pub struct Timer {
    pub clock: Signal<In, Clock>,
    /// Returns to the schedule of power-up: lit for ever.
    pub reset: Signal<In, Bit>,
    pub slow_tick: Signal<In, Bit>,
    pub word: Signal<In, Bits<32>>,
    /// Takes the schedule in `word`, unless it is the one in force. `word` must stay for one more cycle.
    pub execute: Signal<In, Bit>,
    /// A pulse as the schedule turns the LEDs off or on.
    pub changes: Signal<Out, Bit>,
    /// The schedule says that the LEDs are off.
    pub dark: Signal<Out, Bit>,
    on_hours: DFF<Bits<5>>,
    off_hours: DFF<Bits<5>>,
    wait_hours: DFF<Bits<5>>,
    /// The hour of this phase, from 1.
    hour: DFF<Bits<5>>,
    dark_reg: DFF<Bit>,
    /// The first dark phase, whose length is `wait_hours`.
    is_first: DFF<Bit>,
    changes_reg: DFF<Bit>,
    load: DFF<Bit>,
    hour_timer: Counter<20>,
    length: Signal<Local, Bits<5>>,
}

impl Timer {
    /// An hour is this many slow ticks.
    pub fn new(hour: u64) -> Self {
        assemble! {
            hour_timer: Counter::new(hour),
            .. clock, reset, slow_tick, word, execute, changes, dark, on_hours, off_hours, wait_hours, hour,
            dark_reg, is_first, changes_reg, load, length
        }
    }
}

impl Logic for Timer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, on_hours, off_hours, wait_hours, hour, dark_reg, is_first, changes_reg, load);
        clock!(self, clock, hour_timer);
        self.changes.next = self.changes_reg.q.val();
        self.dark.next = self.dark_reg.q.val();
        self.hour_timer.step.next = self.slow_tick.val();
        self.hour_timer.clear.next = self.load.q.val();
        self.load.d.next = self.execute.val()
            & ((self.on_hours.q.val() != self.word.val().get_value_timer_on())
                | (self.off_hours.q.val() != self.word.val().get_value_timer_off())
                | (self.wait_hours.q.val() != self.word.val().get_value_timer_wait()));

        self.length.next = self.on_hours.q.val();
        if self.is_first.q.val() {
            self.length.next = self.wait_hours.q.val();
        } else if self.dark_reg.q.val() {
            self.length.next = self.off_hours.q.val();
        }
        self.changes_reg.d.next = false;
        if self.hour_timer.wraps.val() {
            self.hour.d.next = self.hour.q.val() + 1;
            if self.length.val().any() & (self.hour.q.val() == self.length.val()) {
                self.hour.d.next = 1.into();
                self.dark_reg.d.next = !self.dark_reg.q.val();
                self.is_first.d.next = false;
                self.changes_reg.d.next = true;
            }
        }
        if self.load.q.val() {
            self.on_hours.d.next = self.word.val().get_value_timer_on();
            self.off_hours.d.next = self.word.val().get_value_timer_off();
            self.wait_hours.d.next = self.word.val().get_value_timer_wait();
            self.hour.d.next = 1.into();
            self.dark_reg.d.next = self.word.val().get_value_timer_wait().any();
            self.is_first.d.next = self.word.val().get_value_timer_wait().any();
            self.changes_reg.d.next = self.word.val().get_value_timer_wait().any();
        }
        if self.reset.val() {
            self.changes_reg.d.next = false;
            self.load.d.next = false;
            self.on_hours.d.next = 0.into();
            self.off_hours.d.next = 0.into();
            self.wait_hours.d.next = 0.into();
        }
    }
}
