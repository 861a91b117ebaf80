//! Strokes from a pulse for each turn.

use super::StrokeSource;
use crate::blocks::assemble;
use crate::blocks::counter::Counter;
use crate::blocks::glitch_filter::GlitchFilter;
use crate::blocks::time_base::TICK_US;
use rust_hdl::prelude::*;

/// How long the pin must be high before an edge counts.
const REARM_US: u64 = 500;

/// Begins a stroke at each falling edge, as long as the period before it, in ticks.
///
/// An edge counts only between half a millisecond high and 4 µs low, so bounces and spikes do not.
/// It guides from the second
/// pulse on, until none has come for 2.6 s.
#[derive(LogicBlock)]
pub struct Trigger {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub pin_n: Signal<In, Bit>,
    pub strokes: StrokeSource,
    low: GlitchFilter,
    released: Counter<6>,
    elapsed: Counter<18>,
    period: DFF<Bits<18>>,
    timing: DFF<Bit>,
    turning: DFF<Bit>,
    began: DFF<Bit>,
    ticked: DFF<Bit>,
    fires: Signal<Local, Bit>,
}

impl Default for Trigger {
    fn default() -> Self {
        assemble! {
            released: Counter::new(REARM_US / TICK_US),
            elapsed: Counter::new(1 << 18),
            .. clock, tick, pin_n, strokes, low, period, timing, turning, began, ticked, fires
        }
    }
}

impl Logic for Trigger {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, period, timing, turning, began, ticked);
        clock!(self, clock, low, released, elapsed);
        self.low.raw.next = !self.pin_n.val();
        self.strokes.guided.next = self.turning.q.val();
        self.strokes.begins.next = self.began.q.val();
        self.strokes.backward.next = false;
        self.strokes.length.next = self.period.q.val();
        self.strokes.advance.next = self.ticked.q.val();
        self.ticked.d.next = self.tick.val() | (self.ticked.q.val() & !self.strokes.advanced.val());
        self.released.step.next = self.tick.val() & !self.released.at_last.val();
        self.released.clear.next = self.low.filtered.val();
        self.fires.next = self.low.filtered.val() & self.released.at_last.val();
        self.elapsed.step.next = self.tick.val();
        self.elapsed.clear.next = self.fires.val();
        self.began.d.next = self.fires.val();
        if self.fires.val() {
            self.period.d.next = self.elapsed.value.val();
            self.timing.d.next = true;
            self.turning.d.next = self.timing.q.val();
        } else if self.elapsed.wraps.val() {
            self.timing.d.next = false;
            self.turning.d.next = false;
        }
    }
}
