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
/// An edge counts only if the pin was high for half a millisecond before it and stays low for 4 µs, so bounces and
/// spikes do not. `guided` is high from the second pulse on, until none has come for 2.6 s.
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
    has_pulsed: DFF<Bit>,
    guided_reg: DFF<Bit>,
    begins_reg: DFF<Bit>,
    advance_reg: DFF<Bit>,
    falling_edge: Signal<Local, Bit>,
}

impl Default for Trigger {
    fn default() -> Self {
        assemble! {
            released: Counter::new(REARM_US / TICK_US),
            elapsed: Counter::new(1 << 18),
            .. clock, tick, pin_n, strokes, low, period, has_pulsed, guided_reg, begins_reg, advance_reg, falling_edge
        }
    }
}

impl Logic for Trigger {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, period, has_pulsed, guided_reg, begins_reg, advance_reg);
        clock!(self, clock, low, released, elapsed);
        self.low.raw.next = !self.pin_n.val();
        self.strokes.guided.next = self.guided_reg.q.val();
        self.strokes.begins.next = self.begins_reg.q.val();
        self.strokes.backward.next = false;
        self.strokes.length.next = self.period.q.val();
        self.strokes.advance.next = self.advance_reg.q.val();
        self.advance_reg.d.next = self.tick.val() | (self.advance_reg.q.val() & !self.strokes.advanced.val());
        self.released.step.next = self.tick.val() & !self.released.at_last.val();
        self.released.clear.next = self.low.filtered.val();
        self.falling_edge.next = self.low.filtered.val() & self.released.at_last.val();
        self.elapsed.step.next = self.tick.val();
        self.elapsed.clear.next = self.falling_edge.val();
        self.begins_reg.d.next = self.falling_edge.val();
        if self.falling_edge.val() {
            self.period.d.next = self.elapsed.value.val();
            self.has_pulsed.d.next = true;
            self.guided_reg.d.next = self.has_pulsed.q.val();
        } else if self.elapsed.wraps.val() {
            self.has_pulsed.d.next = false;
            self.guided_reg.d.next = false;
        }
    }
}
