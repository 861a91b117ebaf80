//! What the reader keeps for one string.

use crate::blocks::fast::bits_of;
use rust_hdl::prelude::*;

/// One stage of the reader's ring of slots and of its chain of bytes, and the byte that is going out.
#[derive(LogicBlock, Default)]
pub struct Lane {
    pub clock: Signal<In, Clock>,
    /// Goes to slot 0.
    pub clear: Signal<In, Bit>,
    /// Takes `next_slot`.
    pub rotate_slot: Signal<In, Bit>,
    /// Takes `next_byte`.
    pub shift_byte: Signal<In, Bit>,
    /// The fetched byte is a link: load it as the slot.
    pub follow_link: Signal<In, Bit>,
    /// The fetched byte is a colour: load it into the output shift register.
    pub load: Signal<In, Bit>,
    /// Moves on to the next bit.
    pub shift_bit: Signal<In, Bit>,
    pub next_slot: Signal<In, Bits<8>>,
    pub next_byte: Signal<In, Bits<8>>,
    /// The string's slot that is being read.
    pub slot: Signal<Out, Bits<8>>,
    /// The latest byte, for the lane before this one.
    pub fetched: Signal<Out, Bits<8>>,
    /// The bit that is going out.
    pub color_bit: Signal<Out, Bit>,
    slot_reg: DFF<Bits<8>>,
    fetched_reg: DFF<Bits<8>>,
    color_shifter: DFF<Bits<8>>,
}

impl Logic for Lane {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, slot_reg, fetched_reg, color_shifter);
        self.slot.next = self.slot_reg.q.val();
        self.fetched.next = self.fetched_reg.q.val();
        self.color_bit.next = self.color_shifter.q.val().get_bit(7);
        if self.clear.val() {
            self.slot_reg.d.next = 0.into();
        } else if self.follow_link.val() {
            self.slot_reg.d.next = self.fetched_reg.q.val();
        } else if self.rotate_slot.val() {
            self.slot_reg.d.next = self.next_slot.val();
        }
        if self.shift_byte.val() {
            self.fetched_reg.d.next = self.next_byte.val();
        }
        if self.load.val() {
            self.color_shifter.d.next = self.fetched_reg.q.val();
        } else if self.shift_bit.val() {
            self.color_shifter.d.next = bits_of::<8>(self.color_shifter.q.val().index() << 1);
        }
    }
}
