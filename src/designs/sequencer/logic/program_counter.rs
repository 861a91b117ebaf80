//! The program counter and the Loop instruction.

use super::fields::Fields;
use crate::blocks::fast::FastSlice;
use rust_hdl::prelude::*;

/// Steps through a set. Every word has its own pass count in a block RAM, so loops nest to any depth.
#[derive(LogicBlock, Default)]
pub struct ProgramCounter {
    pub clock: Signal<In, Clock>,
    /// Goes to word 0.
    pub rewind: Signal<In, Bit>,
    /// Clears this word's pass count and moves on.
    pub clear_loop: Signal<In, Bit>,
    pub word: Signal<In, Bits<32>>,
    /// `word` is a Loop.
    pub is_loop: Signal<In, Bit>,
    /// Leaves this word. `word` must have been steady for a cycle.
    pub advance: Signal<In, Bit>,
    pub address: Signal<Out, Bits<8>>,
    /// The program counter has run past the last word.
    pub ended: Signal<Out, Bit>,
    /// Bit 8 is set as the count passes the last word.
    pc: DFF<Bits<9>>,
    loop_counts: RAM<Bits<8>, 8>,
    branch_taken: DFF<Bit>,
    count: Signal<Local, Bits<8>>,
    /// The distance to the next word, less one, in two's complement.
    offset: Signal<Local, Bits<9>>,
    target: Signal<Local, Bits<9>>,
}

impl Logic for ProgramCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pc, branch_taken);
        self.address.next = self.pc.q.val().get_bits::<8>(0);
        self.ended.next = self.pc.q.val().get_bit(8);
        // A count of all ones means for ever.
        self.count.next = self.word.val().get_value_amount();
        self.branch_taken.d.next =
            self.is_loop.val() & (self.count.val().all() | (self.loop_counts.read_data.val() != self.count.val()));

        self.loop_counts.read_clock.next = self.clock.val();
        self.loop_counts.write_clock.next = self.clock.val();
        self.loop_counts.read_address.next = self.address.val();
        self.loop_counts.write_address.next = self.address.val();
        self.loop_counts.write_enable.next = self.advance.val() | self.clear_loop.val();
        self.loop_counts.write_data.next = 0.into();
        self.offset.next = 0.into();
        if self.branch_taken.q.val() {
            self.loop_counts.write_data.next = self.loop_counts.read_data.val() + 1;
            self.offset.next = !bit_cast::<9, 8>(self.word.val().get_value_loop_back());
        }
        self.target.next = self.pc.q.val() + self.offset.val() + 1;
        if self.advance.val() | self.clear_loop.val() {
            self.pc.d.next = self.target.val();
        }
        // A branch to before word 0 sets bit 8 of the target, and goes to word 0.
        if self.rewind.val() | (self.advance.val() & self.branch_taken.q.val() & self.target.val().get_bit(8)) {
            self.pc.d.next = 0.into();
        }
    }
}
