//! The HUB75 scanner.

use super::PLANES;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant, counter::Counter};
use rust_hdl::prelude::*;

/// Cycles of blanking on each side of the latch: two panel clocks.
const GUARD: usize = 4;
/// More blanking where the row changes, for the row drivers to turn off.
const ROW_GUARD: usize = 12;
/// Pairs of rows.
const ROWS: usize = 16;

/// Runs one refresh for each `start`, with the panel clock at half the system's.
///
/// A refresh is a series of slots. Each latches a bit plane, lights it for 2^k cycles, and meanwhile
/// shifts in the next; the first slot only shifts. A row's planes all come before the next row's.
/// The panel is dark between refreshes.
#[derive(LogicBlock)]
pub struct Scanner {
    pub clock: Signal<In, Clock>,
    /// Begins a refresh, while `idle`.
    pub start: Signal<In, Bit>,
    pub idle: Signal<Out, Bit>,
    pub x: Signal<Out, Bits<6>>,
    pub y: Signal<Out, Bits<4>>,
    /// The pixels at `x` and `y`, a cycle later.
    pub top: Signal<In, Bits<31>>,
    pub bottom: Signal<In, Bits<31>>,
    pub rgb_top: Signal<Out, Bits<3>>,
    pub rgb_bottom: Signal<Out, Bits<3>>,
    pub row: Signal<Out, Bits<4>>,
    pub panel_clock: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    pub blank: Signal<Out, Bit>,
    running: DFF<Bit>,
    /// This slot has a plane to show.
    showing: DFF<Bit>,
    /// This slot shows the refresh's last plane.
    closing: DFF<Bit>,
    cycle: DFF<Bits<10>>,
    // The plane that is being shifted, one ahead of the one on show.
    plane: Counter<4>,
    shifted_row: Counter<4>,
    light_ends: DFF<Bits<10>>,
    slot_ends: DFF<Bits<10>>,
    shifting: DFF<Bit>,
    lit: DFF<Bit>,
    /// The top half's lines in bits 2:0, and the bottom's in 5:3.
    colors: DFF<Bits<6>>,
    address: DFF<Bits<4>>,
    clock_line: DFF<Bit>,
    latch_line: DFF<Bit>,
    channel: Signal<Local, Bits<PLANES>>,
    rest: Signal<Local, Bits<31>>,
    plane_bit: Signal<Local, Bit>,
    picked: Signal<Local, Bits<6>>,
    light_times: [Constant<Bits<10>>; PLANES],
    slot_times: [Constant<Bits<10>>; PLANES],
    light_begins: Constant<Bits<10>>,
    shift_ends: Constant<Bits<10>>,
    row_changes: Constant<Bits<10>>,
}

fn slot_cycles(width: usize, plane: usize) -> usize {
    let lit = 1 + 2 * GUARD + (1 << plane) + if plane == PLANES - 1 { ROW_GUARD } else { 0 };
    lit.max(2 * width + 3)
}

impl Scanner {
    pub fn new(width: usize) -> Self {
        assemble! {
            plane: Counter::new(PLANES as u64),
            shifted_row: Counter::new(ROWS as u64),
            light_times: std::array::from_fn(|plane| constant(GUARD + 1 + (1 << plane))),
            slot_times: std::array::from_fn(|plane| constant(slot_cycles(width, plane) - 1)),
            light_begins: constant(GUARD + 1),
            shift_ends: constant(2 * width),
            row_changes: constant(1 + 2 * GUARD + (1 << (PLANES - 1))),
            .. clock, start, idle, x, y, top, bottom, rgb_top, rgb_bottom, row, panel_clock, latch, blank, running,
            showing, closing, cycle, light_ends, slot_ends, shifting, lit, colors, address, clock_line,
            latch_line, channel, rest, plane_bit, picked
        }
    }

    /// Clock cycles in a refresh.
    pub fn refresh_cycles(width: usize) -> usize {
        slot_cycles(width, 0) + ROWS * (0..PLANES).map(|plane| slot_cycles(width, plane)).sum::<usize>()
    }
}

impl Logic for Scanner {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, running, showing, closing, cycle, light_ends, slot_ends, shifting, lit);
        dff_setup!(self, clock, colors, address, clock_line, latch_line);
        clock!(self, clock, plane, shifted_row);
        self.idle.next = !self.running.q.val();
        self.rgb_top.next = self.colors.q.val().get_bits::<3>(0);
        self.rgb_bottom.next = self.colors.q.val().get_bits::<3>(3);
        self.row.next = self.address.q.val();
        self.panel_clock.next = self.clock_line.q.val();
        self.latch.next = self.latch_line.q.val();
        self.blank.next = !self.lit.q.val();

        // Column c is asked for in cycle 2c, is on the pins from 2c + 2, and is clocked at 2c + 3.
        self.x.next = self.cycle.q.val().get_bits::<6>(1);
        self.y.next = self.shifted_row.value.val();
        self.clock_line.d.next = self.shifting.q.val() & !self.cycle.q.val().get_bit(0);
        if self.running.q.val() & !self.cycle.q.val().any() {
            self.shifting.d.next = !self.closing.q.val();
        } else if self.cycle.q.val() == self.shift_ends.val() {
            self.shifting.d.next = false;
        }
        self.picked.next = 0.into();
        self.rest.next = self.top.val();
        for half in 0..2 {
            for line in 0..3 {
                self.channel.next = self.rest.val().get_bits::<PLANES>(0);
                self.plane_bit.next = self.channel.val().get_bit(self.plane.value.val().index());
                self.picked.next = self.picked.val().replace_bit(half + half + half + line, self.plane_bit.val());
                self.rest.next = bits_of::<31>(self.rest.val().index() >> 10);
            }
            self.rest.next = self.bottom.val();
        }
        // The lines rest low, because the FM6126A's set-up is ORed onto them between refreshes.
        self.colors.d.next = 0.into();
        if self.shifting.q.val() {
            self.colors.d.next = self.picked.val();
        }

        self.latch_line.d.next = self.showing.q.val() & !self.cycle.q.val().any();
        if self.cycle.q.val() == self.light_begins.val() {
            self.lit.d.next = self.showing.q.val();
        } else if self.cycle.q.val() == self.light_ends.q.val() {
            self.lit.d.next = false;
        }
        // Only the slot of a row's last plane is this long.
        if self.cycle.q.val() == self.row_changes.val() {
            self.address.d.next = self.shifted_row.value.val();
        }

        self.plane.step.next = self.running.q.val() & (self.cycle.q.val() == self.slot_ends.q.val());
        self.shifted_row.step.next = self.plane.wraps.val();
        self.plane.clear.next = self.idle.val();
        self.shifted_row.clear.next = self.idle.val();
        self.cycle.d.next = self.cycle.q.val() + 1;
        if self.plane.step.val() {
            for i in 0..10 {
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
