//! The Fade instruction.

use super::fields::Fields;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::blocks::{assemble, constant};
use crate::designs::sequencer::isa::{FADE_FLOORS, FADE_TOPS};
use rust_hdl::prelude::*;

/// A brightness that rises and falls. One `execute` pulse takes three cycles, during which `word`
/// must stay.
#[derive(LogicBlock)]
pub struct Fade {
    pub clock: Signal<In, Clock>,
    /// Turns the fade off.
    pub clear: Signal<In, Bit>,
    pub word: Signal<In, Bits<32>>,
    /// A pulse that takes one step, as `word` says.
    pub execute: Signal<In, Bit>,
    /// A fade is in force.
    pub on: Signal<Out, Bit>,
    /// On, and not at the floor.
    pub midway: Signal<Out, Bit>,
    /// The fade's present brightness.
    pub level: Signal<Out, Bits<8>>,
    on_reg: DFF<Bit>,
    speed: DFF<Bits<2>>,
    level_reg: DFF<Bits<8>>,
    falling: DFF<Bit>,
    off_floor: DFF<Bit>,
    // `execute`, delayed by one cycle and by two.
    do_step: DFF<Bit>,
    do_turn: DFF<Bit>,
    increment: Signal<Local, Bits<8>>,
    top: Signal<Local, Bits<8>>,
    floor: Signal<Local, Bits<4>>,
    floor_index: Signal<Local, Bits<4>>,
    tops: [Constant<Bits<8>>; 4],
    /// By `floor * 4 + speed`.
    floors: [Constant<Bits<4>>; 16],
    /// By `falling * 4 + speed`, in two's complement.
    increments: [Constant<Bits<8>>; 8],
    increment_index: Signal<Local, Bits<3>>,
}

impl Default for Fade {
    fn default() -> Self {
        let increment = |choice: usize| (if choice < 4 { 1_i8 } else { -1 } << (choice % 4)).cast_unsigned();
        assemble! {
            tops: FADE_TOPS.map(constant),
            floors: std::array::from_fn(|i| constant(FADE_FLOORS[i / 4].saturating_sub(1 << (i % 4)))),
            increments: std::array::from_fn(|i| constant(increment(i))),
            .. clock, clear, word, execute, on, midway, level, on_reg, speed, level_reg, falling,
            off_floor, do_step, do_turn, increment, top, floor, floor_index, increment_index
        }
    }
}

impl Logic for Fade {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, on_reg, speed, level_reg, falling, off_floor, do_step, do_turn);
        self.on.next = self.on_reg.q.val();
        self.midway.next = self.on_reg.q.val() & self.off_floor.q.val();
        self.level.next = self.level_reg.q.val();
        self.do_step.d.next = self.execute.val();
        self.do_turn.d.next = self.do_step.q.val();

        self.increment_index.next = bit_cast::<3, 2>(self.speed.q.val()).replace_bit(2, self.falling.q.val());
        self.increment.next = 0.into();
        for i in 0..8 {
            if self.increment_index.val().index() == i {
                self.increment.next = self.increments[i].val();
            }
        }
        self.top.next = 0.into();
        for i in 0..4 {
            if self.word.val().get_value_fade_top().index() == i {
                self.top.next = self.tops[i].val();
            }
        }
        self.floor_index.next =
            bits_of::<4>((self.word.val().get_value_fade_floor().index() << 2) | self.speed.q.val().index());
        self.floor.next = 0.into();
        for i in 0..16 {
            if self.floor_index.val().index() == i {
                self.floor.next = self.floors[i].val();
            }
        }

        if self.do_step.q.val() {
            self.level_reg.d.next = self.level_reg.q.val() + self.increment.val();
        }
        if self.do_turn.q.val() {
            self.off_floor.d.next = self.level_reg.q.val() != bit_cast::<8, 4>(self.floor.val());
            if self.level_reg.q.val() >= self.top.val() {
                self.falling.d.next = true;
            } else if !self.level_reg.q.val().get_bits::<4>(4).any()
                & (self.level_reg.q.val().get_bits::<4>(0) <= self.floor.val())
            {
                self.falling.d.next = false;
            }
        }
        if self.execute.val() {
            self.on_reg.d.next = self.word.val().get_value_switch();
            self.speed.d.next = self.word.val().get_value_fade_speed();
            if !self.on_reg.q.val() | (self.speed.q.val() != self.word.val().get_value_fade_speed()) {
                self.level_reg.d.next = 0.into();
                self.falling.d.next = false;
            }
        }
        if self.clear.val() {
            self.on_reg.d.next = false;
        }
    }
}
