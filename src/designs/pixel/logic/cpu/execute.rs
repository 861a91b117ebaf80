//! The arithmetic of the execute and write-back stages.

use super::divider::Divider;
use super::multiplier::Multiplier;
use super::root::SquareRoot;
use super::wave::WaveUnit;
use crate::blocks::fast::{FastSlice, bits_of};
use crate::designs::pixel::isa::Opcode;
use rust_hdl::prelude::*;

/// The control word: what an instruction does here, decoded as it enters the stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Controls {
    // How the ALU works.
    inverts_b: Bit,
    masks_b: Bit,
    carries: Bit,
    // Which comparison counts, and whether its result is inverted.
    tests_equal: Bit,
    tests_opposite: Bit,
    is_branch: Bit,
    starts_divider: Bit,
    wants_remainder: Bit,
    starts_root: Bit,
    // Where the result comes from.
    gives_alu: Bit,
    gives_truth: Bit,
    gives_operand: Bit,
    gives_top_bit: Bit,
    gives_product: Bit,
    gives_upper_product: Bit,
    gives_wave: Bit,
    gives_address: Bit,
    gives_quotient: Bit,
    gives_root: Bit,
    gives_elapsed: Bit,
    gives_lower_constant: Bit,
    gives_upper_constant: Bit,
}

/// Works out each instruction's result. Signals with no prefix are of the execute stage.
///
/// ```text
///      operand    |                  execute                  |        write-back
///                 |  + - & | ^ load --> early_result -+-> late -+-> + -+
///                 |  a product's upper half ----------+         |   |  |
///                 |  all the rest ------------------> partial --+---+  +--> w_result
///   o_a, o_b -----+-> multiplier -------------------------------+------+
/// ```
///
/// A result is the sum of two registers, of which one is mostly 0. What comes out of a long carry chain has no time to
/// pass all the other sources, so it has `w_late` to itself. `Min` and `Max` use both: they give b + (a - b), or b.
#[derive(LogicBlock, Default)]
pub struct Execute {
    pub clock: Signal<In, Clock>,
    /// Makes `w_result` 0.
    pub reset: Signal<In, Bit>,
    /// The stage accepts the operand stage's instruction at the end of this cycle.
    pub is_done: Signal<In, Bit>,
    pub o_opcode: Signal<In, Opcode>,
    pub o_is_branch: Signal<In, Bit>,
    /// Bits of the immediate: the half that a `Constant` sets, and the unit that a `Collect` reads.
    pub o_is_upper_half: Signal<In, Bit>,
    pub o_names_root: Signal<In, Bit>,
    /// The operands a cycle early, for the units that have input registers of their own.
    pub o_a: Signal<In, Bits<32>>,
    pub o_b: Signal<In, Bits<32>>,
    pub valid: Signal<In, Bit>,
    /// This is not the instruction's first cycle.
    pub is_late: Signal<In, Bit>,
    pub a: Signal<In, Bits<32>>,
    pub b: Signal<In, Bits<32>>,
    /// What `Constant` and the calls give, or where a branch leads.
    pub constant: Signal<In, Bits<16>>,
    pub memory_word: Signal<In, Bits<32>>,
    /// 0 for any instruction but an `Input`.
    pub port_value: Signal<In, Bits<30>>,
    /// The cycles since the frame began.
    pub elapsed: Signal<In, Bits<26>>,
    /// The address of `a[b]`, in bounds or not.
    pub element_address: Signal<Out, Bits<14>>,
    /// The instruction is a taken branch.
    pub branches: Signal<Out, Bit>,
    /// The instruction is a `Collect` whose unit is still busy.
    pub awaits_unit: Signal<Out, Bit>,
    pub early_result: Signal<Out, Bits<32>>,
    /// In the second cycle of a load or a store: the instruction that the memory gave in the first. The write-back
    /// stage is empty then, so `w_late` is free to hold it.
    pub displaced_word: Signal<Out, Bits<32>>,
    /// The target of the branch that has just left the execute stage.
    pub w_branch_target: Signal<Out, Bits<14>>,
    pub w_result: Signal<Out, Bits<32>>,
    multiplier: Multiplier,
    divider: Divider,
    root: SquareRoot,
    wave: WaveUnit,
    o_controls: Signal<Local, Controls>,
    controls: DFF<Controls>,
    gives_memory_word: DFF<Bit>,
    addend: Signal<Local, Bits<32>>,
    sum: Signal<Local, Bits<32>>,
    alu_result: Signal<Local, Bits<32>>,
    is_less: Signal<Local, Bit>,
    /// The instruction's comparison comes out true.
    holds: Signal<Local, Bit>,
    /// `a` is an array, and `b` is within it.
    is_inside: Signal<Local, Bit>,
    /// The highest non-zero byte of `a`, that byte's bit offset, and the number of `a`'s highest one bit.
    top_byte: Signal<Local, Bits<8>>,
    top_byte_lsb: Signal<Local, Bits<5>>,
    top_bit: Signal<Local, Bits<5>>,
    /// An AND-OR multiplexer: each source is ORed in when the instruction selects it.
    partial: Signal<Local, Bits<32>>,
    w_partial: DFF<Bits<32>>,
    w_late: DFF<Bits<32>>,
    w_adds_one: DFF<Bit>,
    w_is_wave: DFF<Bit>,
    w_is_product: DFF<Bit>,
    w_addend: Signal<Local, Bits<32>>,
}

impl Logic for Execute {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, controls, gives_memory_word, w_partial, w_late, w_adds_one, w_is_wave, w_is_product);
        clock!(self, clock, multiplier, divider, root, wave);

        // An array has its length in its upper half, and its mark and its address in its lower.
        self.is_inside.next =
            (self.b.val().get_bits::<16>(16) < self.a.val().get_bits::<16>(16)) & self.a.val().get_bits::<2>(14).all();
        self.element_address.next = self.a.val().get_bits::<14>(0) + self.b.val().get_bits::<14>(16);

        // ---- The control word.
        self.o_controls.next.inverts_b = (self.o_opcode.val() != Opcode::Add)
            & (self.o_opcode.val() != Opcode::Or)
            & (self.o_opcode.val() != Opcode::Xor);
        self.o_controls.next.masks_b = (self.o_opcode.val() == Opcode::And) | (self.o_opcode.val() == Opcode::Or);
        self.o_controls.next.gives_operand =
            (self.o_opcode.val() == Opcode::Min) | (self.o_opcode.val() == Opcode::Max);
        self.o_controls.next.carries = (self.o_opcode.val() == Opcode::Add)
            | (self.o_opcode.val() == Opcode::Subtract)
            | self.o_controls.val().gives_operand;
        self.o_controls.next.tests_equal = (self.o_opcode.val() == Opcode::Equal)
            | (self.o_opcode.val() == Opcode::BranchEqual)
            | (self.o_opcode.val() == Opcode::BranchNotEqual);
        self.o_controls.next.tests_opposite = (self.o_opcode.val() == Opcode::Max)
            | (self.o_opcode.val() == Opcode::BranchNotLess)
            | (self.o_opcode.val() == Opcode::BranchNotEqual);
        self.o_controls.next.is_branch = self.o_is_branch.val();
        self.o_controls.next.starts_divider =
            (self.o_opcode.val() == Opcode::Divide) | (self.o_opcode.val() == Opcode::Remainder);
        self.o_controls.next.wants_remainder = self.o_opcode.val() == Opcode::Remainder;
        self.o_controls.next.starts_root = self.o_opcode.val() == Opcode::Root;
        self.o_controls.next.gives_alu =
            self.o_controls.val().carries | self.o_controls.val().masks_b | (self.o_opcode.val() == Opcode::Xor);
        self.o_controls.next.gives_truth =
            (self.o_opcode.val() == Opcode::Less) | (self.o_opcode.val() == Opcode::Equal);
        self.o_controls.next.gives_top_bit = self.o_opcode.val() == Opcode::TopBit;
        self.o_controls.next.gives_product = self.o_opcode.val() == Opcode::Multiply;
        self.o_controls.next.gives_upper_product = self.o_opcode.val() == Opcode::Reciprocal;
        self.o_controls.next.gives_wave = self.o_opcode.val() == Opcode::Wave;
        self.o_controls.next.gives_address = self.o_opcode.val() == Opcode::Address;
        self.o_controls.next.gives_quotient = (self.o_opcode.val() == Opcode::Collect) & !self.o_names_root.val();
        self.o_controls.next.gives_root = (self.o_opcode.val() == Opcode::Collect) & self.o_names_root.val();
        self.o_controls.next.gives_elapsed = self.o_opcode.val() == Opcode::Next;
        self.o_controls.next.gives_lower_constant =
            (self.o_opcode.val() == Opcode::Constant) & !self.o_is_upper_half.val();
        self.o_controls.next.gives_upper_constant = ((self.o_opcode.val() == Opcode::Constant)
            & self.o_is_upper_half.val())
            | (self.o_opcode.val() == Opcode::Call)
            | (self.o_opcode.val() == Opcode::CallAt)
            | self.o_is_branch.val();
        // In its second cycle, a load gives the memory's word only if that is one of the array's.
        self.gives_memory_word.d.next = self.gives_memory_word.q.val() & self.is_inside.val();
        if self.is_done.val() {
            self.controls.d.next = self.o_controls.val();
            self.gives_memory_word.d.next =
                (self.o_opcode.val() == Opcode::Load) | (self.o_opcode.val() == Opcode::Store);
        }

        // ---- The units.
        self.multiplier.a.next = self.o_a.val();
        self.multiplier.b.next = self.o_b.val();
        self.wave.phase.next = self.o_a.val().get_bits::<8>(8);
        self.wave.fraction.next = self.a.val().get_bits::<8>(0);
        self.divider.wants_remainder.next = self.controls.q.val().wants_remainder;
        self.divider.start.next = self.valid.val() & self.controls.q.val().starts_divider;
        self.divider.a.next = self.a.val();
        self.divider.b.next = self.b.val();
        self.root.start.next = self.valid.val() & self.controls.q.val().starts_root;
        self.root.a.next = self.a.val();
        self.awaits_unit.next = (self.controls.q.val().gives_quotient & !self.divider.done.val())
            | (self.controls.q.val().gives_root & !self.root.done.val());

        // ---- The ALU is one adder. Without its carries, that flips the bits of `a` that the addend has: for `Xor`
        // those of `b`, for `Or` those that only `b` has, and for `And` those that only `a` has.
        self.addend.next = self.b.val();
        if self.controls.q.val().inverts_b {
            self.addend.next = !self.b.val();
        }
        if self.controls.q.val().masks_b {
            self.addend.next = self.addend.val() & (self.a.val() ^ self.b.val());
        }
        self.sum.next = self.a.val() + self.addend.val() + bit_cast::<32, 1>(self.controls.q.val().inverts_b.into());
        self.alu_result.next = self.a.val() ^ self.addend.val();
        if self.controls.q.val().carries {
            self.alu_result.next = self.sum.val();
        }
        // A difference can overflow only if the signs differ, and then they decide.
        self.is_less.next = self.sum.val().get_bit(31);
        if self.a.val().get_bit(31) != self.b.val().get_bit(31) {
            self.is_less.next = self.a.val().get_bit(31);
        }
        self.holds.next = self.is_less.val() != self.controls.q.val().tests_opposite;
        if self.controls.q.val().tests_equal {
            self.holds.next = (self.a.val() == self.b.val()) != self.controls.q.val().tests_opposite;
        }
        self.branches.next = self.controls.q.val().is_branch & self.holds.val();

        self.top_byte.next = self.a.val().get_bits::<8>(0);
        self.top_byte_lsb.next = 0.into();
        for i in 1..4 {
            if self.a.val().get_bits::<8>(8 * i).any() {
                self.top_byte.next = self.a.val().get_bits::<8>(8 * i);
                self.top_byte_lsb.next = (8 * i).to_bits();
            }
        }
        self.top_bit.next = 0.into();
        for i in 1..8 {
            if self.top_byte.val().get_bit(i) {
                self.top_bit.next = i.to_bits();
            }
        }
        self.top_bit.next = self.top_bit.val() | self.top_byte_lsb.val();

        // ---- The result, from whichever source has it.
        self.early_result.next = 0.into();
        if self.controls.q.val().gives_alu {
            self.early_result.next = self.alu_result.val();
        }
        if self.gives_memory_word.q.val() {
            self.early_result.next = self.early_result.val() | self.memory_word.val();
        }
        self.w_late.d.next = self.early_result.val();
        if self.controls.q.val().gives_truth {
            self.w_late.d.next = self.early_result.val().replace_bit(16, true);
        }
        if self.controls.q.val().gives_upper_product {
            self.w_late.d.next = self.multiplier.upper.val();
        }
        if (self.controls.q.val().gives_truth | self.controls.q.val().gives_operand) & !self.holds.val() {
            self.w_late.d.next = 0.into();
        }

        self.partial.next = bit_cast::<32, 30>(self.port_value.val());
        if self.controls.q.val().gives_top_bit {
            self.partial.next = self.partial.val() | bits_of::<32>(self.top_bit.val().index() << 16);
        }
        if self.controls.q.val().gives_wave {
            self.partial.next = self.partial.val() | bit_cast::<32, 17>(self.wave.height.val());
        }
        if self.controls.q.val().gives_address & self.is_inside.val() {
            self.partial.next = self.partial.val() | bit_cast::<32, 14>(self.element_address.val());
        }
        if self.controls.q.val().gives_quotient {
            self.partial.next = self.partial.val() | self.divider.result.val();
        }
        if self.controls.q.val().gives_root {
            self.partial.next = self.partial.val() | bit_cast::<32, 24>(self.root.result.val());
        }
        if self.controls.q.val().gives_elapsed {
            self.partial.next = self.partial.val() | bit_cast::<32, 26>(self.elapsed.val());
        }
        if self.controls.q.val().gives_lower_constant {
            self.partial.next = self.partial.val() | bit_cast::<32, 16>(self.constant.val());
        }
        if self.controls.q.val().gives_upper_constant {
            self.partial.next = self.partial.val() | bits_of::<32>(self.constant.val().index() << 16);
        }
        if self.controls.q.val().gives_operand {
            self.partial.next = self.partial.val() | self.b.val();
        }

        // A wave's height comes in its first cycle, and waits here for its rise.
        if !(self.is_late.val() & self.controls.q.val().gives_wave) | self.reset.val() {
            self.w_partial.d.next = self.partial.val();
        }
        self.w_adds_one.d.next = (self.controls.q.val().gives_upper_product & self.a.val().get_bit(31))
            | (self.controls.q.val().gives_quotient & self.divider.is_negative.val());
        self.w_is_wave.d.next = self.controls.q.val().gives_wave;
        self.w_is_product.d.next = self.controls.q.val().gives_product;
        if self.reset.val() {
            self.w_partial.d.next = 0.into();
            self.w_late.d.next = 0.into();
            self.w_adds_one.d.next = false;
            self.w_is_wave.d.next = false;
            self.w_is_product.d.next = false;
        }

        // ---- Write-back.
        self.displaced_word.next = self.w_late.q.val();
        self.w_branch_target.next = self.w_partial.q.val().get_bits::<14>(16);
        self.w_addend.next = self.w_late.q.val();
        if self.w_is_wave.q.val() {
            self.w_addend.next = self.w_late.q.val() | bit_cast::<32, 17>(self.wave.rise.val());
        }
        self.w_result.next =
            self.w_partial.q.val() + self.w_addend.val() + bit_cast::<32, 1>(self.w_adds_one.q.val().into());
        // A wave has 17 bits, and a negative rise carries out of those.
        if self.w_is_wave.q.val() {
            self.w_result.next = self.w_result.val().replace_bit(17, false);
        }
        if self.w_is_product.q.val() {
            self.w_result.next = self.multiplier.middle.val();
        }
    }
}
