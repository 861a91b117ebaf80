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
    /// The column's number, mod 256.
    pub number: Bits<8>,
    /// Its address in the flash.
    pub address: Bits<24>,
}

/// Walks through a picture, and asks for each column that it comes to.
///
/// While `guided`, the columns are spread evenly over a stroke of `length` advances, by Bresenham's
/// method; those that the LEDs have no time for are skipped, and outside the picture it is dark.
/// Otherwise it runs free: every column in turn, at a set rate, round and round.
#[derive(LogicBlock)]
pub struct Playhead {
    pub clock: Signal<In, Clock>,
    /// The picture's description is valid. While this is low, the playhead waits at the start.
    pub settled: Signal<In, Bit>,
    /// The picture's width, in columns.
    pub width: Signal<In, Bits<16>>,
    /// The address of the picture's first column.
    pub first_address: Signal<In, Bits<24>>,
    /// The address of the picture's last column.
    pub last_address: Signal<In, Bits<24>>,
    pub strokes: StrokeSink,
    /// The column to draw. Unlike in other streams, `data` moves on if it is not taken in time.
    pub columns: Source<Column>,
    column_timer: Counter<25>,
    address_reg: DFF<Bits<24>>,
    number: DFF<Bits<8>>,
    /// Columns to come after this one.
    remaining: DFF<Bits<16>>,
    /// Bresenham's error term, in two's complement. The next column is due while it is not negative.
    error: DFF<Bits<20>>,
    started: DFF<Bit>,
    lit: DFF<Bit>,
    valid_reg: DFF<Bit>,
    was_guided: DFF<Bit>,
    /// The picture changed during this stroke, which then stays dark.
    interrupted: DFF<Bit>,
    restart: Signal<Local, Bit>,
    error_is_negative: Signal<Local, Bit>,
    reversed: Signal<Local, Bit>,
    next_column: Signal<Local, Bit>,
    stride: Signal<Local, Bits<24>>,
    column_bytes: Constant<Bits<24>>,
    minus_column_bytes: Constant<Bits<24>>,
}

impl Playhead {
    /// Running free, a column is due every `period` cycles.
    pub fn new(column_bytes: usize, period: u64) -> Self {
        assemble! {
            column_timer: Counter::new(period),
            column_bytes: constant(column_bytes),
            minus_column_bytes: constant((1 << 24) - column_bytes),
            .. clock, settled, width, first_address, last_address, strokes, columns,
            address_reg, number, remaining, error, started, lit,
            valid_reg, was_guided, interrupted, restart, error_is_negative, reversed, next_column, stride
        }
    }
}

impl Logic for Playhead {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            address_reg,
            number,
            remaining,
            error,
            started,
            lit,
            valid_reg,
            was_guided,
            interrupted
        );
        clock!(self, clock, column_timer);
        self.columns.valid.next = self.valid_reg.q.val() & self.settled.val();
        self.columns.data.next.dark = !self.lit.q.val();
        self.columns.data.next.number = self.number.q.val();
        self.columns.data.next.address = self.address_reg.q.val();
        self.was_guided.d.next = self.strokes.guided.val();
        self.column_timer.step.next = true;
        self.column_timer.clear.next = false;
        self.reversed.next = self.strokes.guided.val() & self.strokes.backward.val();
        self.restart.next = !self.settled.val()
            | (self.strokes.guided.val() & self.strokes.begins.val())
            | (self.strokes.guided.val() != self.was_guided.q.val());
        if self.columns.valid.val() & self.columns.ready.val() {
            self.valid_reg.d.next = false;
        }

        self.error_is_negative.next = self.error.q.val().get_bit(19);
        self.strokes.advanced.next = self.error_is_negative.val();
        self.next_column.next = self.column_timer.wraps.val() & !self.valid_reg.q.val();
        if self.strokes.guided.val() {
            self.next_column.next = !self.error_is_negative.val() & !self.interrupted.q.val();
            if !self.error_is_negative.val() {
                self.error.d.next = self.error.q.val() - bit_cast::<20, 18>(self.strokes.length.val());
            } else if self.strokes.advance.val() {
                self.error.d.next = self.error.q.val() + bit_cast::<20, 16>(self.width.val());
            }
        }

        self.stride.next = self.column_bytes.val();
        if self.reversed.val() {
            self.stride.next = self.minus_column_bytes.val();
        }
        if self.next_column.val() {
            self.started.d.next = true;
            if !self.started.q.val() | (!self.strokes.guided.val() & !self.remaining.q.val().any()) {
                self.remaining.d.next = self.width.val() - 1;
                self.address_reg.d.next = self.first_address.val();
                self.number.d.next = 0.into();
                if self.reversed.val() {
                    self.address_reg.d.next = self.last_address.val();
                    self.number.d.next = 255.into();
                }
                self.lit.d.next = true;
                self.valid_reg.d.next = true;
            } else if self.remaining.q.val().any() {
                self.remaining.d.next = self.remaining.q.val() - 1;
                self.address_reg.d.next = self.address_reg.q.val() + self.stride.val();
                self.number.d.next = self.number.q.val() + 1;
                if self.reversed.val() {
                    self.number.d.next = self.number.q.val() - 1;
                }
                self.valid_reg.d.next = true;
            } else if self.lit.q.val() {
                self.lit.d.next = false;
                self.valid_reg.d.next = true;
            }
        }
        if self.restart.val() {
            self.started.d.next = false;
            // All ones is -1, so the first column waits for an advance.
            self.error.d.next = 0xFFFFF.into();
            self.interrupted.d.next = !self.settled.val();
            self.lit.d.next = false;
            self.valid_reg.d.next = self.strokes.guided.val();
        }
    }
}
