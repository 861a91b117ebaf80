//! Which column is due.

use crate::blocks::{assemble, constant, counter::Counter};
use rust_hdl::prelude::*;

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
    pub width: Signal<In, Bits<16>>,
    pub first_address: Signal<In, Bits<24>>,
    pub last_address: Signal<In, Bits<24>>,
    pub guided: Signal<In, Bit>,
    /// A pulse that begins a stroke. The next two inputs stay until the next.
    pub stroke: Signal<In, Bit>,
    pub backward: Signal<In, Bit>,
    pub length: Signal<In, Bits<18>>,
    /// A stream of advances, with no data.
    pub advance: Signal<In, Bit>,
    pub advanced: Signal<Out, Bit>,
    /// A stream of columns to draw. Unlike other streams', its data moves on if it is not taken in time.
    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
    pub dark: Signal<Out, Bit>,
    /// The column's number, mod 256.
    pub column: Signal<Out, Bits<8>>,
    pub address: Signal<Out, Bits<24>>,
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
    spoiled: DFF<Bit>,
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
            .. clock, settled, width, first_address, last_address, guided, stroke, backward, length, advance,
            advanced, valid, ready, dark, column, address, place, number, remaining, error, entered, lit,
            wanted, was_guided, spoiled, restarts, reversed, steps, stride
        }
    }
}

impl Logic for Playhead {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, number, remaining, error, entered, lit, wanted, was_guided, spoiled);
        clock!(self, clock, rate);
        self.valid.next = self.wanted.q.val() & self.settled.val();
        self.dark.next = !self.lit.q.val();
        self.column.next = self.number.q.val();
        self.address.next = self.place.q.val();
        self.was_guided.d.next = self.guided.val();
        self.rate.step.next = true;
        self.rate.clear.next = false;
        self.reversed.next = self.guided.val() & self.backward.val();
        self.restarts.next = !self.settled.val()
            | (self.guided.val() & self.stroke.val())
            | (self.guided.val() != self.was_guided.q.val());
        if self.valid.val() & self.ready.val() {
            self.wanted.d.next = false;
        }

        self.advanced.next = self.error.q.val().get_bit(19);
        self.steps.next = self.rate.wraps.val() & !self.wanted.q.val();
        if self.guided.val() {
            self.steps.next = !self.advanced.val() & !self.spoiled.q.val();
            if !self.advanced.val() {
                self.error.d.next = self.error.q.val() - bit_cast::<20, 18>(self.length.val());
            } else if self.advance.val() {
                self.error.d.next = self.error.q.val() + bit_cast::<20, 16>(self.width.val());
            }
        }

        self.stride.next = self.column_bytes.val();
        if self.reversed.val() {
            self.stride.next = self.minus_column_bytes.val();
        }
        if self.steps.val() {
            self.entered.d.next = true;
            if !self.entered.q.val() | (!self.guided.val() & !self.remaining.q.val().any()) {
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
            self.error.d.next = 0xFFFFF.into();
            self.spoiled.d.next = !self.settled.val();
            self.lit.d.next = false;
            self.wanted.d.next = self.guided.val();
        }
    }
}
