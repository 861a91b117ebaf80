//! The program counter and the Loop instruction.

use super::fields::Fields;
use crate::blocks::fast::FastSlice;
use rust_hdl::prelude::*;

/// Steps through a set. Every word has its own pass count in a block RAM, so loops nest to any depth.
#[derive(LogicBlock, Default)]
pub struct Program {
    pub clock: Signal<In, Clock>,
    /// Goes to word 0.
    pub rewind: Signal<In, Bit>,
    /// Clears this word's pass count and moves on.
    pub scrub: Signal<In, Bit>,
    pub word: Signal<In, Bits<32>>,
    /// `word` is a Loop.
    pub is_loop: Signal<In, Bit>,
    /// Leaves this word. `word` must have been steady for a cycle.
    pub advance: Signal<In, Bit>,
    pub address: Signal<Out, Bits<8>>,
    /// It has run past the last word.
    pub ended: Signal<Out, Bit>,
    counter: DFF<Bits<9>>,
    passes: RAM<Bits<8>, 8>,
    jumps: DFF<Bit>,
    count: Signal<Local, Bits<8>>,
    /// One less than the distance to move, in two's complement.
    stride: Signal<Local, Bits<9>>,
    target: Signal<Local, Bits<9>>,
}

impl Logic for Program {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, counter, jumps);
        self.address.next = self.counter.q.val().get_bits::<8>(0);
        self.ended.next = self.counter.q.val().get_bit(8);
        self.count.next = self.word.val().get_value_amount();
        self.jumps.d.next =
            self.is_loop.val() & (self.count.val().all() | (self.passes.read_data.val() != self.count.val()));

        self.passes.read_clock.next = self.clock.val();
        self.passes.write_clock.next = self.clock.val();
        self.passes.read_address.next = self.address.val();
        self.passes.write_address.next = self.address.val();
        self.passes.write_enable.next = self.advance.val() | self.scrub.val();
        self.passes.write_data.next = 0.into();
        self.stride.next = 0.into();
        if self.jumps.q.val() {
            self.passes.write_data.next = self.passes.read_data.val() + 1;
            self.stride.next = !bit_cast::<9, 8>(self.word.val().get_value_loop_back());
        }
        self.target.next = self.counter.q.val() + self.stride.val() + 1;
        if self.advance.val() | self.scrub.val() {
            self.counter.d.next = self.target.val();
        }
        if self.rewind.val() | (self.advance.val() & self.jumps.q.val() & self.target.val().get_bit(8)) {
            self.counter.d.next = 0.into();
        }
    }
}
