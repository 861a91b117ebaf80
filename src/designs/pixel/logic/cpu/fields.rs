//! The fields of an instruction. No other block knows where in a word they are.

use crate::blocks::fast::FastSlice;
use crate::blocks::{assemble, constant};
use crate::designs::pixel::isa::Opcode;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Decoded {
    pub opcode: Opcode,
    /// The register that is written; or a branch's distance, a colour's part, or the reason for a halt.
    pub d: Bits<9>,
    /// The registers that are read; or the upper and the lower half of the immediate.
    pub a: Bits<9>,
    pub b: Bits<9>,
    // The results of `Opcode`'s methods of the same names.
    pub reads_registers: Bit,
    pub writes_register: Bit,
    pub has_early_result: Bit,
    pub is_branch: Bit,
    /// The instruction always takes two cycles in the execute stage.
    pub is_slow: Bit,
    /// The execute stage needs the immediate.
    pub has_constant: Bit,
}

/// The combinational instruction decoder.
///
/// ```text
///  31    27 26      18 17       9 8        0
/// | opcode |    d     |    a     |    b     |
///                     |      immediate      |
/// ```
#[derive(LogicBlock)]
pub struct Decoder {
    pub word: Signal<In, Bits<32>>,
    /// A word from beyond the code runs as a `Halt` with no reason, so that it is not taken for damage to the flash.
    pub is_code: Signal<In, Bit>,
    pub decoded: Signal<Out, Decoded>,
    /// The instruction is a `Call` or a `Next`, which goes to `jump_target`.
    pub jumps: Signal<Out, Bit>,
    pub jump_target: Signal<Out, Bits<14>>,
    number: Signal<Local, Bits<5>>,
    opcodes: [Constant<Opcode>; 32],
    // Truth tables, with a bit for each opcode.
    reading: Constant<Bits<32>>,
    writing: Constant<Bits<32>>,
    early: Constant<Bits<32>>,
    branching: Constant<Bits<32>>,
    slow: Constant<Bits<32>>,
    with_constant: Constant<Bits<32>>,
    jumping: Constant<Bits<32>>,
}

impl Default for Decoder {
    fn default() -> Self {
        let those_that = |holds: fn(Opcode) -> bool| {
            constant(Opcode::ALL.into_iter().rev().fold(0, |bits, opcode| bits << 1 | u64::from(holds(opcode))))
        };
        assemble! {
            opcodes: Opcode::ALL.map(Constant::new),
            reading: those_that(Opcode::reads_registers),
            writing: those_that(Opcode::writes_register),
            early: those_that(Opcode::has_early_result),
            branching: those_that(Opcode::is_branch),
            slow: those_that(|opcode| opcode.cycles() > 1 && !matches!(opcode, Opcode::Input | Opcode::Output)),
            with_constant: those_that(|opcode| matches!(opcode, Opcode::Constant | Opcode::Input | Opcode::Output)),
            jumping: those_that(|opcode| matches!(opcode, Opcode::Call | Opcode::Next)),
            .. word, is_code, decoded, jumps, jump_target, number
        }
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.number.next = self.word.val().get_bits::<5>(27);
        self.decoded.next.d = self.word.val().get_bits::<9>(18);
        self.decoded.next.a = self.word.val().get_bits::<9>(9);
        self.decoded.next.b = self.word.val().get_bits::<9>(0);
        self.jump_target.next = self.word.val().get_bits::<14>(0);
        self.jumps.next = self.jumping.val().get_bit(self.number.val().index());

        self.decoded.next.opcode = Opcode::Halt;
        for i in 1..32 {
            if self.number.val().index() == i {
                self.decoded.next.opcode = self.opcodes[i].val();
            }
        }
        self.decoded.next.reads_registers = self.reading.val().get_bit(self.number.val().index());
        self.decoded.next.writes_register = self.writing.val().get_bit(self.number.val().index());
        self.decoded.next.has_early_result = self.early.val().get_bit(self.number.val().index());
        self.decoded.next.is_branch = self.branching.val().get_bit(self.number.val().index());
        self.decoded.next.is_slow = self.slow.val().get_bit(self.number.val().index());
        self.decoded.next.has_constant = self.with_constant.val().get_bit(self.number.val().index());
        if !self.is_code.val() {
            self.decoded.next.opcode = Opcode::Halt;
            self.decoded.next.d = 0.into();
            self.decoded.next.reads_registers = false;
        }
    }
}
