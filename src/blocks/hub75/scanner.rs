//! Binary-coded modulation of a HUB75 panel.

use super::timing::ScanTiming;
use super::{PLANES, PanelPixel, ScanReader};
use crate::blocks::counter::Counter;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant, mask};
use rust_hdl::prelude::*;

/// Runs one refresh for each `start`, with the panel clock at half the system's.
///
/// A refresh is a series of slots. Each latches a bit plane, lights it for 2^k units, and meanwhile
/// shifts in the next; the first slot only shifts. A row's planes all come before the next row's.
#[derive(LogicBlock)]
pub struct Scanner {
    pub clock: Signal<In, Clock>,
    /// Begins a refresh, while `idle`.
    pub start: Signal<In, Bit>,
    pub idle: Signal<Out, Bit>,
    pub picture: ScanReader,
    /// The top half's red, green and blue in bits 5:3, and the bottom's in 2:0. They rest low.
    pub colors: Signal<Out, Bits<6>>,
    pub row: Signal<Out, Bits<5>>,
    pub panel_clock: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    pub blank: Signal<Out, Bit>,
    running: DFF<Bit>,
    /// This slot has a plane to show.
    showing: DFF<Bit>,
    /// This slot shows the refresh's last plane.
    closing: DFF<Bit>,
    /// Since the slot began.
    cycle: DFF<Bits<16>>,
    // The plane that is being shifted, one ahead of the one on show.
    plane: Counter<4>,
    shifted_row: Counter<5>,
    /// Two for each column.
    shift_cycle: Counter<10>,
    light_ends: DFF<Bits<16>>,
    slot_ends: DFF<Bits<16>>,
    shifting: DFF<Bit>,
    lit: DFF<Bit>,
    color_lines: DFF<Bits<6>>,
    row_lines: DFF<Bits<5>>,
    clock_line: DFF<Bit>,
    latch_line: DFF<Bit>,
    pixel: Signal<Local, PanelPixel>,
    level: Signal<Local, Bits<PLANES>>,
    picked: Signal<Local, Bits<6>>,
    light_times: [Constant<Bits<16>>; PLANES],
    slot_times: [Constant<Bits<16>>; PLANES],
    last_latch_cycle: Constant<Bits<16>>,
    light_begins: Constant<Bits<16>>,
    row_changes: Constant<Bits<16>>,
    cycle_used: Constant<Bits<16>>,
}

impl Scanner {
    pub fn new(timing: ScanTiming) -> Self {
        assemble! {
            plane: Counter::new(PLANES as u64),
            shifted_row: Counter::new(timing.rows as u64),
            shift_cycle: Counter::new(2 * timing.width as u64 + 1),
            light_times: std::array::from_fn(|plane| constant(timing.light_ends(plane))),
            slot_times: std::array::from_fn(|plane| constant(timing.slot(plane) - 1)),
            last_latch_cycle: constant(timing.unit - 1),
            light_begins: constant(timing.light_begins()),
            row_changes: constant(timing.row_changes()),
            cycle_used: mask(timing.slot(PLANES - 1)),
            .. clock, start, idle, picture, colors, row, panel_clock, latch, blank, running, showing, closing, cycle,
            light_ends, slot_ends, shifting, lit, color_lines, row_lines, clock_line, latch_line, pixel, level, picked
        }
    }
}

impl Logic for Scanner {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running, showing, closing, cycle, light_ends, slot_ends, shifting, lit);
        dff_setup!(self, clock, color_lines, row_lines, clock_line, latch_line);
        clock!(self, clock, plane, shifted_row, shift_cycle);
        self.idle.next = !self.running.q.val();
        self.colors.next = self.color_lines.q.val();
        self.row.next = self.row_lines.q.val();
        self.panel_clock.next = self.clock_line.q.val();
        self.latch.next = self.latch_line.q.val();
        self.blank.next = !self.lit.q.val();

        // Column c is asked for in shift cycle 2c, is on the pins from 2c + 2, and is clocked at 2c + 3.
        self.shift_cycle.step.next = self.shifting.q.val()
            | (self.running.q.val() & !self.closing.q.val() & (self.cycle.q.val() == self.last_latch_cycle.val()));
        self.shift_cycle.clear.next = false;
        self.shifting.d.next = self.shift_cycle.step.val() & !self.shift_cycle.at_last.val();
        self.picture.x.next = self.shift_cycle.value.val().get_bits::<8>(1);
        self.picture.y.next = self.shifted_row.value.val();
        self.clock_line.d.next = self.shifting.q.val() & !self.shift_cycle.value.val().get_bit(0);
        self.picked.next = 0.into();
        self.pixel.next = self.picture.top.val();
        for _half in 0..2 {
            self.picked.next = bits_of::<6>(self.picked.val().index() << 3);
            self.level.next = self.pixel.val().red;
            self.picked.next =
                self.picked.val().replace_bit(2, self.level.val().get_bit(self.plane.value.val().index()));
            self.level.next = self.pixel.val().green;
            self.picked.next =
                self.picked.val().replace_bit(1, self.level.val().get_bit(self.plane.value.val().index()));
            self.level.next = self.pixel.val().blue;
            self.picked.next =
                self.picked.val().replace_bit(0, self.level.val().get_bit(self.plane.value.val().index()));
            self.pixel.next = self.picture.bottom.val();
        }
        if !self.shifting.q.val() {
            self.color_lines.d.next = 0.into();
        } else if self.shift_cycle.value.val().get_bit(0) {
            self.color_lines.d.next = self.picked.val();
        }

        self.latch_line.d.next = self.showing.q.val() & (self.cycle.q.val() <= self.last_latch_cycle.val());
        if self.cycle.q.val() == self.light_begins.val() {
            self.lit.d.next = self.showing.q.val();
        } else if self.cycle.q.val() == self.light_ends.q.val() {
            self.lit.d.next = false;
        }
        if self.cycle.q.val() == self.row_changes.val() {
            self.row_lines.d.next = self.shifted_row.value.val();
        }

        self.plane.step.next = self.running.q.val() & (self.cycle.q.val() == self.slot_ends.q.val());
        self.shifted_row.step.next = self.plane.wraps.val();
        self.plane.clear.next = self.idle.val();
        self.shifted_row.clear.next = self.idle.val();
        self.cycle.d.next = (self.cycle.q.val() + 1) & self.cycle_used.val();
        if self.plane.step.val() {
            for i in 0..PLANES {
                if self.plane.value.val().index() == i {
                    self.light_ends.d.next = self.light_times[i].val();
                    self.slot_ends.d.next = self.slot_times[i].val();
                }
            }
            self.cycle.d.next = 0.into();
            self.closing.d.next = self.shifted_row.wraps.val();
            self.showing.d.next = !self.closing.q.val();
            self.running.d.next = !self.closing.q.val();
        }
        if self.idle.val() {
            self.cycle.d.next = 0.into();
            self.slot_ends.d.next = self.slot_times[0].val();
            self.running.d.next = self.start.val();
        }
    }
}
