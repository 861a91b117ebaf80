//! Which column is due.

use super::StrokeSink;
use crate::blocks::counter::Counter;
use crate::blocks::stream::Source;
use crate::blocks::{assemble, constant};
use rust_hdl::prelude::*;

/// A column to draw.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Column {
    /// The wand is outside the picture.
    pub dark: Bit,
    /// Mod 256.
    pub number: Bits<8>,
    /// In the flash.
    pub address: Bits<24>,
}

/// Walks through a picture, and asks for each column that it comes to.
///
/// While `guided`, the columns are spread evenly over a stroke of `length` advances, by Bresenham's
/// method; those that the LEDs have no time for are passed over, and outside the picture it is dark.
/// Otherwise it runs free: every column in turn, at a set rate, round and round.
#[derive(LogicBlock)]
pub struct Playhead {
    pub clock: Signal<In, Clock>,
    /// The picture's description is valid. While this is low, it waits at the start.
    pub settled: Signal<In, Bit>,
    /// The picture's columns.
    pub width: Signal<In, Bits<16>>,
    /// Of its first column.
    pub first_address: Signal<In, Bits<24>>,
    /// Of its last column.
    pub last_address: Signal<In, Bits<24>>,
    pub strokes: StrokeSink,
    /// What to draw. Unlike other streams', its data moves on if it is not taken in time.
    pub columns: Source<Column>,
    rate: Counter<25>,
    place: DFF<Bits<24>>,
    number: DFF<Bits<8>>,
    /// Columns to come after this one.
    remaining: DFF<Bits<16>>,
    /// In two's complement; the next column is due while it is not negative.
    error: DFF<Bits<20>>,
    entered: DFF<Bit>,
    lit: DFF<Bit>,
    wanted: DFF<Bit>,
    was_guided: DFF<Bit>,
    /// The picture changed during this stroke, which then stays dark.
    interrupted: DFF<Bit>,
    restarts: Signal<Local, Bit>,
    reversed: Signal<Local, Bit>,
    steps: Signal<Local, Bit>,
    stride: Signal<Local, Bits<24>>,
    column_bytes: Constant<Bits<24>>,
    minus_column_bytes: Constant<Bits<24>>,
}

impl Playhead {
    /// Running free, a column is due every `period` cycles.
    pub fn new(column_bytes: usize, period: u64) -> Self {
        assemble! {
            rate: Counter::new(period),
            column_bytes: constant(column_bytes),
            minus_column_bytes: constant((1 << 24) - column_bytes),
            .. clock, settled, width, first_address, last_address, strokes, columns,
            place, number, remaining, error, entered, lit,
            wanted, was_guided, interrupted, restarts, reversed, steps, stride
        }
    }
}

impl Logic for Playhead {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, number, remaining, error, entered, lit, wanted, was_guided, interrupted);
        clock!(self, clock, rate);
        self.columns.valid.next = self.wanted.q.val() & self.settled.val();
        self.columns.data.next.dark = !self.lit.q.val();
        self.columns.data.next.number = self.number.q.val();
        self.columns.data.next.address = self.place.q.val();
        self.was_guided.d.next = self.strokes.guided.val();
        self.rate.step.next = true;
        self.rate.clear.next = false;
        self.reversed.next = self.strokes.guided.val() & self.strokes.backward.val();
        self.restarts.next = !self.settled.val()
            | (self.strokes.guided.val() & self.strokes.begins.val())
            | (self.strokes.guided.val() != self.was_guided.q.val());
        if self.columns.valid.val() & self.columns.ready.val() {
            self.wanted.d.next = false;
        }

        self.strokes.advanced.next = self.error.q.val().get_bit(19);
        self.steps.next = self.rate.wraps.val() & !self.wanted.q.val();
        if self.strokes.guided.val() {
            self.steps.next = !self.strokes.advanced.val() & !self.interrupted.q.val();
            if !self.strokes.advanced.val() {
                self.error.d.next = self.error.q.val() - bit_cast::<20, 18>(self.strokes.length.val());
            } else if self.strokes.advance.val() {
                self.error.d.next = self.error.q.val() + bit_cast::<20, 16>(self.width.val());
            }
        }

        self.stride.next = self.column_bytes.val();
        if self.reversed.val() {
            self.stride.next = self.minus_column_bytes.val();
        }
        if self.steps.val() {
            self.entered.d.next = true;
            if !self.entered.q.val() | (!self.strokes.guided.val() & !self.remaining.q.val().any()) {
                self.remaining.d.next = self.width.val() - 1;
                self.place.d.next = self.first_address.val();
                self.number.d.next = 0.into();
                if self.reversed.val() {
                    self.place.d.next = self.last_address.val();
                    self.number.d.next = 255.into();
                }
                self.lit.d.next = true;
                self.wanted.d.next = true;
            } else if self.remaining.q.val().any() {
                self.remaining.d.next = self.remaining.q.val() - 1;
                self.place.d.next = self.place.q.val() + self.stride.val();
                self.number.d.next = self.number.q.val() + 1;
                if self.reversed.val() {
                    self.number.d.next = self.number.q.val() - 1;
                }
                self.wanted.d.next = true;
            } else if self.lit.q.val() {
                self.lit.d.next = false;
                self.wanted.d.next = true;
            }
        }
        if self.restarts.val() {
            self.entered.d.next = false;
            // Minus one.
            self.error.d.next = 0xFFFFF.into();
            self.interrupted.d.next = !self.settled.val();
            self.lit.d.next = false;
            self.wanted.d.next = self.strokes.guided.val();
        }
    }
}
