//! What the reader keeps for one string.

use crate::blocks::fast::bits_of;
use rust_hdl::prelude::*;

/// One link of the reader's ring of slots and of its chain of bytes, and the byte that is going out.
#[derive(LogicBlock, Default)]
pub struct Lane {
    pub clock: Signal<In, Clock>,
    /// Goes to slot 0.
    pub clear: Signal<In, Bit>,
    /// Takes `next_slot`.
    pub circle: Signal<In, Bit>,
    /// Takes `next_byte`.
    pub pass: Signal<In, Bit>,
    /// The byte is a link: it becomes the slot.
    pub follow: Signal<In, Bit>,
    /// The byte is a colour: it begins to go out.
    pub load: Signal<In, Bit>,
    /// Moves on to the next bit.
    pub shift: Signal<In, Bit>,
    pub next_slot: Signal<In, Bits<8>>,
    pub next_byte: Signal<In, Bits<8>>,
    /// The string's slot that is being read.
    pub slot: Signal<Out, Bits<8>>,
    /// The latest byte, for the lane before this one.
    pub fetched: Signal<Out, Bits<8>>,
    /// The bit that is going out.
    pub color_bit: Signal<Out, Bit>,
    held_slot: DFF<Bits<8>>,
    held_byte: DFF<Bits<8>>,
    outgoing: DFF<Bits<8>>,
}

impl Logic for Lane {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held_slot, held_byte, outgoing);
        self.slot.next = self.held_slot.q.val();
        self.fetched.next = self.held_byte.q.val();
        self.color_bit.next = self.outgoing.q.val().get_bit(7);
        if self.clear.val() {
            self.held_slot.d.next = 0.into();
        } else if self.follow.val() {
            self.held_slot.d.next = self.held_byte.q.val();
        } else if self.circle.val() {
            self.held_slot.d.next = self.next_slot.val();
        }
        if self.pass.val() {
            self.held_byte.d.next = self.next_byte.val();
        }
        if self.load.val() {
            self.outgoing.d.next = self.held_byte.q.val();
        } else if self.shift.val() {
            self.outgoing.d.next = bits_of::<8>(self.outgoing.q.val().index() << 1);
        }
    }
}
