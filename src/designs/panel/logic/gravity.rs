//! Which way is down.

use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::fast::FastSlice;
use rust_hdl::prelude::*;

/// Gives the grains' acceleration: 16 for 1 g, signed, with x to the right and y downward. It changes only at `step`.
/// With no sensor, down goes round the panel once in 1,024 steps.
#[derive(LogicBlock)]
pub struct Gravity {
    pub clock: Signal<In, Clock>,
    /// Returns the simulated direction to straight down.
    pub clear: Signal<In, Bit>,
    /// A pulse that updates `acceleration`.
    pub step: Signal<In, Bit>,
    /// An accelerometer is connected.
    pub present: Signal<In, Bit>,
    /// In mg, signed: along the panel to the left, and upward. A sensor at rest reads 1 g upward.
    pub readings: [Signal<In, Bits<12>>; 2],
    /// To the right, and downward.
    pub acceleration: [Signal<Out, Bits<7>>; 2],
    pull_regs: [DFF<Bits<7>>; 2],
    angle: Counter<10>,
    phase: Signal<Local, Bits<6>>,
    wave: Signal<Local, Bits<7>>,
    reading: Signal<Local, Bits<12>>,
}

impl Default for Gravity {
    fn default() -> Self {
        assemble! {
            angle: Counter::new(1024),
            .. clock, clear, step, present, readings, acceleration, pull_regs, phase, wave, reading
        }
    }
}

impl Logic for Gravity {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, angle);
        self.angle.step.next = self.step.val();
        self.angle.clear.next = self.clear.val();
        // Two triangle waves, a quarter of a turn apart.
        self.phase.next = self.angle.value.val().get_bits::<6>(4) + 16;
        for i in 0..2 {
            self.wave.next = bit_cast::<7, 6>(self.phase.val()) - 16;
            if self.phase.val().get_bit(5) {
                self.wave.next = 48 - bit_cast::<7, 6>(self.phase.val());
            }
            self.phase.next = self.phase.val() + 16;
            self.reading.next = self.readings[i].val();
            if self.present.val() {
                // The reading over 64, with its sign extended, and rounded by the next bit down.
                self.wave.next = bit_cast::<7, 6>(self.reading.val().get_bits::<6>(6))
                    .replace_bit(6, self.reading.val().get_bit(11));
                self.wave.next = self.wave.val() + self.reading.val().get_bit(5);
            }
            self.pull_regs[i].clock.next = self.clock.val();
            self.pull_regs[i].d.next = self.pull_regs[i].q.val();
            if self.step.val() {
                self.pull_regs[i].d.next = self.wave.val();
            }
            self.acceleration[i].next = self.pull_regs[i].q.val();
        }
    }
}
