//! The arithmetic of the execute and write-back stages.

use super::divider::Divider;
use super::multiplier::Multiplier;
use super::root::SquareRoot;
use super::wave::WaveUnit;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::designs::pixel::isa::Opcode;
use rust_hdl::prelude::*;

/// Works out each instruction's result. Signals with no prefix are of the execute stage.
///
/// ```text
///      operand    |             execute              |        write-back
///                 |  + - & | ^ load --> early_result |
///                 |  all the rest ------+--> partial -+-> + wave's rise, or 1 --+--> w_result
///   o_a, o_b -----+-> multiplier ---------------------+-> sum of its parts -----+
/// ```
#[derive(LogicBlock, Default)]
pub struct Execute {
    pub clock: Signal<In, Clock>,
    /// Makes `w_result` 0.
    pub reset: Signal<In, Bit>,
    /// The operands a cycle early, for the units that have input registers of their own.
    pub o_a: Signal<In, Bits<32>>,
    pub o_b: Signal<In, Bits<32>>,
    pub valid: Signal<In, Bit>,
    pub opcode: Signal<In, Opcode>,
    /// The adder gives `a - b`, as all but `Add` need.
    pub subtracts: Signal<In, Bit>,
    /// This is not the instruction's first cycle.
    pub is_late: Signal<In, Bit>,
    pub a: Signal<In, Bits<32>>,
    pub b: Signal<In, Bits<32>>,
    /// What `Constant` and the calls give, or where a branch leads, and in which half. For `Collect`, its lowest bit is the `Unit`.
    pub constant: Signal<In, Bits<16>>,
    pub constant_is_upper: Signal<In, Bit>,
    pub gives_constant: Signal<In, Bit>,
    pub memory_word: Signal<In, Bits<32>>,
    pub port_value: Signal<In, Bits<24>>,
    /// The cycles since the frame began.
    pub elapsed: Signal<In, Bits<26>>,
    /// The address of `a[b]`, in bounds or not.
    pub element_address: Signal<Out, Bits<14>>,
    /// It is a branch, and is taken.
    pub branches: Signal<Out, Bit>,
    /// The unit that a `Collect` names has its result.
    pub unit_is_done: Signal<Out, Bit>,
    pub early_result: Signal<Out, Bits<32>>,
    /// Where the branch leads that has just left the execute stage.
    pub w_branch_target: Signal<Out, Bits<14>>,
    pub w_result: Signal<Out, Bits<32>>,
    multiplier: Multiplier,
    divider: Divider,
    root: SquareRoot,
    wave: WaveUnit,
    /// `b` or its inverse.
    addend: Signal<Local, Bits<32>>,
    sum: Signal<Local, Bits<32>>,
    is_less: Signal<Local, Bit>,
    is_equal: Signal<Local, Bit>,
    /// `a` is an array, and `b` is within it.
    is_inside: Signal<Local, Bit>,
    was_inside: DFF<Bit>,
    top_bit: Signal<Local, Bits<5>>,
    collects_root: Signal<Local, Bit>,
    /// The result of an instruction whose result is not early, or else 0.
    other_result: Signal<Local, Bits<32>>,
    w_partial: DFF<Bits<32>>,
    w_adds_one: DFF<Bit>,
    w_is_wave: DFF<Bit>,
    w_is_product: DFF<Bit>,
    w_addend: Signal<Local, Bits<32>>,
}

impl Logic for Execute {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_inside, w_partial, w_adds_one, w_is_wave, w_is_product);
        clock!(self, clock, multiplier, divider, root, wave);
        self.multiplier.a.next = self.o_a.val();
        self.multiplier.b.next = self.o_b.val();
        self.wave.phase.next = self.o_a.val().get_bits::<8>(8);
        self.wave.fraction.next = self.a.val().get_bits::<8>(0);
        self.divider.wants_remainder.next = self.opcode.val() == Opcode::Remainder;
        self.divider.start.next =
            self.valid.val() & ((self.opcode.val() == Opcode::Divide) | (self.opcode.val() == Opcode::Remainder));
        self.divider.a.next = self.a.val();
        self.divider.b.next = self.b.val();
        self.root.start.next = self.valid.val() & (self.opcode.val() == Opcode::Root);
        self.root.a.next = self.a.val();
        self.collects_root.next = self.constant.val().get_bit(0);
        self.unit_is_done.next = self.divider.done.val();
        if self.collects_root.val() {
            self.unit_is_done.next = self.root.done.val();
        }

        // One adder serves sums, differences and comparisons.
        self.addend.next = self.b.val();
        if self.subtracts.val() {
            self.addend.next = !self.b.val();
        }
        self.sum.next = self.a.val() + self.addend.val() + bit_cast::<32, 1>(self.subtracts.val().into());
        // A difference can overflow only if the signs differ, and then they decide.
        self.is_less.next = self.sum.val().get_bit(31);
        if self.a.val().get_bit(31) != self.b.val().get_bit(31) {
            self.is_less.next = self.a.val().get_bit(31);
        }
        self.is_equal.next = self.a.val() == self.b.val();
        match self.opcode.val() {
            Opcode::BranchLess => self.branches.next = self.is_less.val(),
            Opcode::BranchNotLess => self.branches.next = !self.is_less.val(),
            Opcode::BranchEqual => self.branches.next = self.is_equal.val(),
            Opcode::BranchNotEqual => self.branches.next = !self.is_equal.val(),
            _ => self.branches.next = false,
        }

        // An array has its length in its upper half, and its mark and its address in its lower.
        self.is_inside.next =
            (self.b.val().get_bits::<16>(16) < self.a.val().get_bits::<16>(16)) & self.a.val().get_bits::<2>(14).all();
        self.was_inside.d.next = self.is_inside.val();
        self.element_address.next = self.a.val().get_bits::<14>(0) + self.b.val().get_bits::<14>(16);

        self.top_bit.next = 0.into();
        for i in 1..32 {
            if self.a.val().get_bit(i) {
                self.top_bit.next = i.to_bits();
            }
        }

        self.early_result.next = 0.into();
        match self.opcode.val() {
            Opcode::And => self.early_result.next = self.a.val() & self.b.val(),
            Opcode::Or => self.early_result.next = self.a.val() | self.b.val(),
            Opcode::Xor => self.early_result.next = self.a.val() ^ self.b.val(),
            Opcode::Load => {
                if self.was_inside.q.val() {
                    self.early_result.next = self.memory_word.val();
                }
            }
            _ => {}
        }
        if (self.opcode.val() == Opcode::Add) | (self.opcode.val() == Opcode::Subtract) {
            self.early_result.next = self.sum.val();
        }

        self.other_result.next = 0.into();
        self.w_adds_one.d.next = false;
        match self.opcode.val() {
            Opcode::Less => self.other_result.next = self.other_result.val().replace_bit(16, self.is_less.val()),
            Opcode::Equal => self.other_result.next = self.other_result.val().replace_bit(16, self.is_equal.val()),
            Opcode::TopBit => self.other_result.next = bits_of::<32>(self.top_bit.val().index() << 16),
            Opcode::Reciprocal => {
                self.other_result.next = self.multiplier.upper.val();
                self.w_adds_one.d.next = self.a.val().get_bit(31);
            }
            Opcode::Wave => self.other_result.next = bit_cast::<32, 17>(self.wave.height.val()),
            Opcode::Address => {
                if self.is_inside.val() {
                    self.other_result.next = bit_cast::<32, 14>(self.element_address.val());
                }
            }
            Opcode::Collect => {
                if self.collects_root.val() {
                    self.other_result.next = bit_cast::<32, 24>(self.root.result.val());
                } else {
                    self.other_result.next = self.divider.result.val();
                    self.w_adds_one.d.next = self.divider.is_negative.val();
                }
            }
            Opcode::Input => self.other_result.next = bit_cast::<32, 24>(self.port_value.val()),
            Opcode::Next => self.other_result.next = bit_cast::<32, 26>(self.elapsed.val()),
            _ => {}
        }
        if self.gives_constant.val() {
            self.other_result.next = bit_cast::<32, 16>(self.constant.val());
            if self.constant_is_upper.val() {
                self.other_result.next = bits_of::<32>(self.constant.val().index() << 16);
            }
        }
        if (self.opcode.val() == Opcode::Min) | (self.opcode.val() == Opcode::Max) {
            self.other_result.next = self.b.val();
            if self.is_less.val() == (self.opcode.val() == Opcode::Min) {
                self.other_result.next = self.a.val();
            }
        }

        // A wave's height comes in its first cycle, and waits here for its rise.
        if !(self.is_late.val() & (self.opcode.val() == Opcode::Wave)) | self.reset.val() {
            self.w_partial.d.next = self.early_result.val() | self.other_result.val();
        }
        self.w_is_wave.d.next = self.opcode.val() == Opcode::Wave;
        self.w_is_product.d.next = self.opcode.val() == Opcode::Multiply;
        if self.reset.val() {
            self.w_partial.d.next = 0.into();
            self.w_adds_one.d.next = false;
            self.w_is_wave.d.next = false;
            self.w_is_product.d.next = false;
        }

        self.w_branch_target.next = self.w_partial.q.val().get_bits::<14>(16);
        self.w_addend.next = bit_cast::<32, 1>(self.w_adds_one.q.val().into());
        if self.w_is_wave.q.val() {
            self.w_addend.next = self.wave.rise.val();
        }
        self.w_result.next = self.w_partial.q.val() + self.w_addend.val();
        if self.w_is_product.q.val() {
            self.w_result.next = self.multiplier.middle.val();
        }
    }
}
