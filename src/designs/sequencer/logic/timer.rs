//! The Timer instruction.

use super::fields::Fields;
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use rust_hdl::prelude::*;

/// Dark for `wait` hours, then lit for `on` and dark for `off`, again and again.
#[derive(LogicBlock)]
pub struct Timer {
    pub clock: Signal<In, Clock>,
    /// Returns to the schedule of power-up: lit for ever.
    pub reset: Signal<In, Bit>,
    pub slow_tick: Signal<In, Bit>,
    pub word: Signal<In, Bits<32>>,
    /// Takes the schedule in `word`, unless it is the one in force. `word` must stay for one more cycle.
    pub execute: Signal<In, Bit>,
    /// A pulse as it goes dark or lit.
    pub changes: Signal<Out, Bit>,
    /// The schedule says that the LEDs are off.
    pub dark: Signal<Out, Bit>,
    on: DFF<Bits<5>>,
    off: DFF<Bits<5>>,
    wait_hours: DFF<Bits<5>>,
    /// The hour of this phase, from 1.
    hour: DFF<Bits<5>>,
    is_dark: DFF<Bit>,
    /// The first dark phase, whose length is `wait`.
    is_first: DFF<Bit>,
    changed: DFF<Bit>,
    loads: DFF<Bit>,
    hour_length: Counter<20>,
    length: Signal<Local, Bits<5>>,
}

impl Timer {
    /// An hour is this many slow ticks.
    pub fn new(hour: u64) -> Self {
        assemble! {
            hour_length: Counter::new(hour),
            .. clock, reset, slow_tick, word, execute, changes, dark, on, off, wait_hours, hour,
            is_dark, is_first, changed, loads, length
        }
    }
}

impl Logic for Timer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, on, off, wait_hours, hour, is_dark, is_first, changed, loads);
        clock!(self, clock, hour_length);
        self.changes.next = self.changed.q.val();
        self.dark.next = self.is_dark.q.val();
        self.hour_length.step.next = self.slow_tick.val();
        self.hour_length.clear.next = self.loads.q.val();
        self.loads.d.next = self.execute.val()
            & ((self.on.q.val() != self.word.val().get_value_timer_on())
                | (self.off.q.val() != self.word.val().get_value_timer_off())
                | (self.wait_hours.q.val() != self.word.val().get_value_timer_wait()));

        self.length.next = self.on.q.val();
        if self.is_first.q.val() {
            self.length.next = self.wait_hours.q.val();
        } else if self.is_dark.q.val() {
            self.length.next = self.off.q.val();
        }
        self.changed.d.next = false;
        if self.hour_length.wraps.val() {
            self.hour.d.next = self.hour.q.val() + 1;
            if self.length.val().any() & (self.hour.q.val() == self.length.val()) {
                self.hour.d.next = 1.into();
                self.is_dark.d.next = !self.is_dark.q.val();
                self.is_first.d.next = false;
                self.changed.d.next = true;
            }
        }
        if self.loads.q.val() {
            self.on.d.next = self.word.val().get_value_timer_on();
            self.off.d.next = self.word.val().get_value_timer_off();
            self.wait_hours.d.next = self.word.val().get_value_timer_wait();
            self.hour.d.next = 1.into();
            self.is_dark.d.next = self.word.val().get_value_timer_wait().any();
            self.is_first.d.next = self.word.val().get_value_timer_wait().any();
            self.changed.d.next = self.word.val().get_value_timer_wait().any();
        }
        if self.reset.val() {
            self.changed.d.next = false;
            self.loads.d.next = false;
            self.on.d.next = 0.into();
            self.off.d.next = 0.into();
            self.wait_hours.d.next = 0.into();
        }
    }
}
