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
    /// The top half's red, green and blue in bits 5:3, and the bottom's in 2:0. Low between shifts.
    pub colors: Signal<Out, Bits<6>>,
    pub row: Signal<Out, Bits<5>>,
    pub panel_clock: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    pub blank: Signal<Out, Bit>,
    running: DFF<Bit>,
    /// This slot has a plane to show.
    showing: DFF<Bit>,
    /// This slot shows the refresh's last plane.
    last_slot: DFF<Bit>,
    /// Cycles since the slot began.
    cycle: DFF<Bits<16>>,
    // The plane that is being shifted, one ahead of the one on show.
    plane: Counter<4>,
    shifted_row: Counter<5>,
    /// Counts two cycles for each column.
    shift_cycle: Counter<10>,
    blank_cycle: DFF<Bits<16>>,
    last_cycle: DFF<Bits<16>>,
    shifting: DFF<Bit>,
    lit: DFF<Bit>,
    colors_reg: DFF<Bits<6>>,
    row_reg: DFF<Bits<5>>,
    clock_reg: DFF<Bit>,
    latch_reg: DFF<Bit>,
    pixel: Signal<Local, PanelPixel>,
    level: Signal<Local, Bits<PLANES>>,
    plane_bits: Signal<Local, Bits<6>>,
    blank_cycles: [Constant<Bits<16>>; PLANES],
    last_cycles: [Constant<Bits<16>>; PLANES],
    last_latch_cycle: Constant<Bits<16>>,
    unblank_cycle: Constant<Bits<16>>,
    row_change_cycle: Constant<Bits<16>>,
    cycle_mask: Constant<Bits<16>>,
}

impl Scanner {
    pub fn new(timing: ScanTiming) -> Self {
        assemble! {
            plane: Counter::new(PLANES as u64),
            shifted_row: Counter::new(timing.rows as u64),
            shift_cycle: Counter::new(2 * timing.width as u64 + 1),
            blank_cycles: std::array::from_fn(|plane| constant(timing.light_ends(plane))),
            last_cycles: std::array::from_fn(|plane| constant(timing.slot(plane) - 1)),
            last_latch_cycle: constant(timing.unit - 1),
            unblank_cycle: constant(timing.light_begins()),
            row_change_cycle: constant(timing.row_changes()),
            cycle_mask: mask(timing.slot(PLANES - 1)),
            .. clock, start, idle, picture, colors, row, panel_clock, latch, blank, running, showing, last_slot, cycle,
            blank_cycle, last_cycle, shifting, lit, colors_reg, row_reg, clock_reg, latch_reg, pixel, level, plane_bits
        }
    }
}

impl Logic for Scanner {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running, showing, last_slot, cycle, blank_cycle, last_cycle, shifting, lit);
        dff_setup!(self, clock, colors_reg, row_reg, clock_reg, latch_reg);
        clock!(self, clock, plane, shifted_row, shift_cycle);
        self.idle.next = !self.running.q.val();
        self.colors.next = self.colors_reg.q.val();
        self.row.next = self.row_reg.q.val();
        self.panel_clock.next = self.clock_reg.q.val();
        self.latch.next = self.latch_reg.q.val();
        self.blank.next = !self.lit.q.val();

        // Column c is asked for in shift cycle 2c, is on the pins from 2c + 2, and is clocked at 2c + 3.
        self.shift_cycle.step.next = self.shifting.q.val()
            | (self.running.q.val() & !self.last_slot.q.val() & (self.cycle.q.val() == self.last_latch_cycle.val()));
        self.shift_cycle.clear.next = false;
        self.shifting.d.next = self.shift_cycle.step.val() & !self.shift_cycle.at_last.val();
        self.picture.x.next = self.shift_cycle.value.val().get_bits::<8>(1);
        self.picture.y.next = self.shifted_row.value.val();
        self.clock_reg.d.next = self.shifting.q.val() & !self.shift_cycle.value.val().get_bit(0);
        self.plane_bits.next = 0.into();
        self.pixel.next = self.picture.top.val();
        for _half in 0..2 {
            self.plane_bits.next = bits_of::<6>(self.plane_bits.val().index() << 3);
            self.level.next = self.pixel.val().red;
            self.plane_bits.next =
                self.plane_bits.val().replace_bit(2, self.level.val().get_bit(self.plane.value.val().index()));
            self.level.next = self.pixel.val().green;
            self.plane_bits.next =
                self.plane_bits.val().replace_bit(1, self.level.val().get_bit(self.plane.value.val().index()));
            self.level.next = self.pixel.val().blue;
            self.plane_bits.next =
                self.plane_bits.val().replace_bit(0, self.level.val().get_bit(self.plane.value.val().index()));
            self.pixel.next = self.picture.bottom.val();
        }
        if !self.shifting.q.val() {
            self.colors_reg.d.next = 0.into();
        } else if self.shift_cycle.value.val().get_bit(0) {
            self.colors_reg.d.next = self.plane_bits.val();
        }

        self.latch_reg.d.next = self.showing.q.val() & (self.cycle.q.val() <= self.last_latch_cycle.val());
        if self.cycle.q.val() == self.unblank_cycle.val() {
            self.lit.d.next = self.showing.q.val();
        } else if self.cycle.q.val() == self.blank_cycle.q.val() {
            self.lit.d.next = false;
        }
        if self.cycle.q.val() == self.row_change_cycle.val() {
            self.row_reg.d.next = self.shifted_row.value.val();
        }

        self.plane.step.next = self.running.q.val() & (self.cycle.q.val() == self.last_cycle.q.val());
        self.shifted_row.step.next = self.plane.wraps.val();
        self.plane.clear.next = self.idle.val();
        self.shifted_row.clear.next = self.idle.val();
        self.cycle.d.next = (self.cycle.q.val() + 1) & self.cycle_mask.val();
        if self.plane.step.val() {
            for i in 0..PLANES {
                if self.plane.value.val().index() == i {
                    self.blank_cycle.d.next = self.blank_cycles[i].val();
                    self.last_cycle.d.next = self.last_cycles[i].val();
                }
            }
            self.cycle.d.next = 0.into();
            self.last_slot.d.next = self.shifted_row.wraps.val();
            self.showing.d.next = !self.last_slot.q.val();
            self.running.d.next = !self.last_slot.q.val();
        }
        if self.idle.val() {
            self.cycle.d.next = 0.into();
            self.last_cycle.d.next = self.last_cycles[0].val();
            self.running.d.next = self.start.val();
        }
    }
}
