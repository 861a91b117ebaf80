//! The processor's execute stage.

use super::divider::Divider;
use super::multiplier::Multiplier;
use super::root::SquareRoot;
use super::wave::WaveUnit;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::designs::pixel::isa::Opcode;
use rust_hdl::prelude::*;

/// Works out one instruction's result.
///
/// Sums and bit operations take one cycle. Every other result goes to a register a cycle
/// before its instruction ends, so that the path to the register file stays short.
#[derive(LogicBlock, Default)]
pub struct Execute {
    pub clock: Signal<In, Clock>,
    pub opcode: Signal<In, Opcode>,
    /// A one for each cycle that the instruction has had, this one included, from bit 0.
    pub cycles: Signal<In, Bits<4>>,
    /// This is its last cycle. The next two inputs then describe the next instruction.
    pub advance: Signal<In, Bit>,
    pub next_opcode: Signal<In, Opcode>,
    pub next_immediate: Signal<In, Bits<18>>,
    pub a: Signal<In, Bits<32>>,
    pub b: Signal<In, Bits<32>>,
    /// The address to return to.
    pub link: Signal<In, Bits<14>>,
    /// What the memory has read.
    pub word: Signal<In, Bits<32>>,
    /// The cycles since the frame began.
    pub elapsed: Signal<In, Bits<26>>,
    /// The flash has taken a `Seek`'s address.
    pub has_sought: Signal<In, Bit>,
    /// The flash's next byte, and whether that has come.
    pub flash_byte: Signal<In, Bits<8>>,
    pub has_byte: Signal<In, Bit>,
    /// The address of `a[b]`, in bounds or not.
    pub element: Signal<Out, Bits<14>>,
    /// In the last cycle of a branch or a call: it jumps.
    pub taken: Signal<Out, Bit>,
    /// The next cycle is the last, for any instruction of several but `Next`.
    pub finishing: Signal<Out, Bit>,
    pub result: Signal<Out, Bits<32>>,
    multiplier: Multiplier,
    divider: Divider,
    root: SquareRoot,
    wave: WaveUnit,
    late: DFF<Bits<32>>,
    // These come out of long carry chains, so each has a register with no multiplexer, which is 0 when not in use.
    product: DFF<Bits<32>>,
    reciprocal: DFF<Bits<32>>,
    quotient: DFF<Bits<32>>,
    subtracts: DFF<Bit>,
    was_less: DFF<Bit>,
    was_equal: DFF<Bit>,
    was_inside: DFF<Bit>,
    /// The half of `a` that has its highest one, and whether that is the upper.
    half: DFF<Bits<16>>,
    is_upper: DFF<Bit>,
    is_first: Signal<Local, Bit>,
    addend: Signal<Local, Bits<32>>,
    top_bit: Signal<Local, Bits<5>>,
}

impl Logic for Execute {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, late, product, reciprocal, quotient, subtracts);
        dff_setup!(self, clock, was_less, was_equal, was_inside, half, is_upper);
        clock!(self, clock, multiplier, divider, root, wave);
        self.is_first.next = !self.cycles.val().get_bit(1);
        self.multiplier.a.next = self.a.val();
        self.multiplier.b.next = self.b.val();
        self.divider.start.next = self.is_first.val();
        self.divider.wants_remainder.next = self.opcode.val() == Opcode::Remainder;
        self.divider.a.next = self.a.val();
        self.divider.b.next = self.b.val();
        self.root.start.next = self.is_first.val();
        self.root.a.next = self.a.val();
        self.wave.phase.next = self.a.val().get_bits::<16>(0);

        self.was_less.d.next = (self.a.val() ^ 0x8000_0000_u64) < (self.b.val() ^ 0x8000_0000_u64);
        self.was_equal.d.next = self.a.val() == self.b.val();
        self.was_inside.d.next =
            (self.b.val().get_bits::<16>(16) < self.a.val().get_bits::<16>(16)) & self.a.val().get_bits::<2>(14).all();
        self.element.next = self.a.val().get_bits::<14>(0) + self.b.val().get_bits::<14>(16);

        self.is_upper.d.next = self.a.val().get_bits::<16>(16).any();
        self.half.d.next = self.a.val().get_bits::<16>(0);
        if self.a.val().get_bits::<16>(16).any() {
            self.half.d.next = self.a.val().get_bits::<16>(16);
        }
        self.top_bit.next = 0.into();
        if self.is_upper.q.val() {
            self.top_bit.next = 16.into();
        }
        for i in 1..16 {
            if self.half.q.val().get_bit(i) {
                self.top_bit.next = (self.top_bit.val() & 16) | i.to_bits();
            }
        }

        self.taken.next = false;
        self.finishing.next = true;
        self.late.d.next = 0.into();
        self.product.d.next = 0.into();
        self.reciprocal.d.next = 0.into();
        self.quotient.d.next = 0.into();
        match self.opcode.val() {
            Opcode::TopBit => {
                self.late.d.next = bits_of::<32>(self.top_bit.val().index() << 16);
                self.finishing.next = !self.is_first.val();
            }
            Opcode::Multiply => {
                self.product.d.next = self.multiplier.middle.val();
                self.finishing.next = self.cycles.val().get_bit(2);
            }
            Opcode::Reciprocal => {
                self.reciprocal.d.next = self.multiplier.upper.val();
                self.finishing.next = self.cycles.val().get_bit(3);
            }
            Opcode::Root => {
                self.late.d.next = bit_cast::<32, 24>(self.root.result.val());
                self.finishing.next = self.root.done.val() & !self.is_first.val();
            }
            Opcode::Wave => {
                self.late.d.next = bit_cast::<32, 17>(self.wave.height.val());
                self.finishing.next = self.cycles.val().get_bit(3);
            }
            Opcode::Load => {
                if self.was_inside.q.val() {
                    self.late.d.next = self.word.val();
                }
                self.finishing.next = !self.is_first.val();
            }
            Opcode::Address => {
                if self.was_inside.q.val() {
                    self.late.d.next = bit_cast::<32, 14>(self.element.val());
                }
                self.finishing.next = !self.is_first.val();
            }
            Opcode::Store => self.finishing.next = !self.is_first.val(),
            Opcode::Seek => self.finishing.next = self.has_sought.val(),
            Opcode::Fetch => {
                self.late.d.next = bits_of::<32>(self.flash_byte.val().index() << 16);
                self.finishing.next = self.has_byte.val();
            }
            Opcode::BranchLess => self.taken.next = self.was_less.q.val(),
            Opcode::BranchNotLess => self.taken.next = !self.was_less.q.val(),
            Opcode::BranchEqual => self.taken.next = self.was_equal.q.val(),
            Opcode::BranchNotEqual => self.taken.next = !self.was_equal.q.val(),
            Opcode::Next => self.late.d.next = bit_cast::<32, 26>(self.elapsed.val()),
            _ => {}
        }
        if (self.opcode.val() == Opcode::Divide) | (self.opcode.val() == Opcode::Remainder) {
            self.quotient.d.next = self.divider.result.val();
            self.finishing.next = self.divider.done.val() & !self.is_first.val();
        }
        if (self.opcode.val() == Opcode::Call) | (self.opcode.val() == Opcode::CallAt) {
            self.late.d.next = bits_of::<32>(self.link.val().index() << 16);
            self.taken.next = true;
        }
        if self.advance.val() {
            self.product.d.next = 0.into();
            self.reciprocal.d.next = 0.into();
            self.quotient.d.next = 0.into();
            self.subtracts.d.next = self.next_opcode.val() == Opcode::Subtract;
            self.late.d.next = bit_cast::<32, 16>(self.next_immediate.val().get_bits::<16>(0));
            if self.next_immediate.val().get_bit(16) {
                self.late.d.next = bits_of::<32>(self.next_immediate.val().index() << 16);
            }
        }

        self.addend.next = self.b.val();
        if self.subtracts.q.val() {
            self.addend.next = !self.b.val();
        }
        self.result.next = self.late.q.val() | self.product.q.val() | self.reciprocal.q.val() | self.quotient.q.val();
        match self.opcode.val() {
            Opcode::Less => self.result.next = self.late.q.val().replace_bit(16, self.was_less.q.val()),
            Opcode::Equal => self.result.next = self.late.q.val().replace_bit(16, self.was_equal.q.val()),
            Opcode::And => self.result.next = self.a.val() & self.b.val(),
            Opcode::Or => self.result.next = self.a.val() | self.b.val(),
            Opcode::Xor => self.result.next = self.a.val() ^ self.b.val(),
            _ => {}
        }
        if (self.opcode.val() == Opcode::Min) | (self.opcode.val() == Opcode::Max) {
            self.result.next = self.b.val();
            if self.was_less.q.val() == (self.opcode.val() == Opcode::Min) {
                self.result.next = self.a.val();
            }
        }
        if (self.opcode.val() == Opcode::Add) | self.subtracts.q.val() {
            self.result.next = self.a.val() + self.addend.val() + bit_cast::<32, 1>(self.subtracts.q.val().into());
        }
    }
}
