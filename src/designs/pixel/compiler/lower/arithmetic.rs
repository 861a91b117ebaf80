//! Lowers operators, to the quickest instructions that their constants allow.

use super::{Lowerer, ZERO};
use crate::designs::pixel::compiler::ir::{Op, Operand};
use crate::designs::pixel::compiler::syntax::Operator;
use crate::designs::pixel::isa::{Fixed, ONE, Opcode};

/// The longest shifts that one multiplication makes.
const MAX_LEFT_SHIFT: i32 = 14;
const MAX_RIGHT_SHIFT: i32 = 16;
/// In 65536ths. The reciprocal of any greater divisor fits in a number.
const MIN_DIVISOR: Fixed = 2;

fn is_power_of_two(number: Fixed) -> bool {
    number > 0 && number.count_ones() == 1
}

impl Lowerer<'_> {
    pub(super) fn apply(&mut self, operator: Operator, a: Operand, b: Operand) -> Operand {
        match (operator, b) {
            (Operator::Plain(opcode), _) => self.compute(opcode, a, b),
            (Operator::Compare { opcode, exchanged, negated }, _) => {
                let truth = if exchanged { self.compute(opcode, b, a) } else { self.compute(opcode, a, b) };
                if negated { self.compute(Opcode::Xor, truth, Operand::Number(ONE)) } else { truth }
            }
            (Operator::ShiftLeft | Operator::ShiftRight, Operand::Number(count)) => {
                let (mut shifted, mut left) = (a, count >> 16 & 31);
                while left > 0 {
                    let bits = left.min(if operator == Operator::ShiftLeft { MAX_LEFT_SHIFT } else { MAX_RIGHT_SHIFT });
                    let factor = if operator == Operator::ShiftLeft { ONE << bits } else { ONE >> bits };
                    (shifted, left) = (self.compute(Opcode::Multiply, shifted, Operand::Number(factor)), left - bits);
                }
                shifted
            }
            (Operator::ShiftLeft | Operator::ShiftRight | Operator::Power, _) => {
                self.call_helper(self.tree.helpers.for_operator(operator).expect("these have one"), vec![a, b])
            }
        }
    }

    pub(super) fn compute(&mut self, opcode: Opcode, a: Operand, b: Operand) -> Operand {
        use Opcode::*;
        use Operand::Number;
        const TWO: Fixed = 2 * ONE;
        match (opcode, a, b) {
            (_, Number(a), Number(b)) if let Some(result) = opcode.evaluate(a, b) => Number(result),
            (Add | Multiply | And | Or | Xor, Number(_), _) if !b.is_constant() => self.compute(opcode, b, a),
            (And, Operand::Array(array), Number(mask)) if mask == -ONE => {
                Number((self.program.arrays[array].length as Fixed).wrapping_mul(ONE))
            }
            (Add | Subtract | Or | Xor, _, ZERO) | (Multiply | Divide, _, Number(ONE)) => a,
            (Multiply | Divide | Remainder | And, _, ZERO) => ZERO,
            (Multiply, _, Number(factor)) if factor == -ONE => self.compute(Subtract, ZERO, a),
            (Multiply, _, Number(TWO)) => self.compute(Add, a, a),
            (Divide, _, Number(divisor))
                if !self.environment.exact_division && is_power_of_two(divisor) && divisor > 2 =>
            {
                self.compute(Multiply, a, Number(((1_i64 << 32) / i64::from(divisor)) as Fixed))
            }
            // The reciprocal is a little too large, so a quotient that can be written comes out exact.
            (Divide, _, Number(divisor)) if !self.environment.exact_division && divisor > TWO => {
                self.compute(Reciprocal, a, Number(((1_i64 << 48) / i64::from(divisor) + 1) as Fixed))
            }
            // A smaller one has a reciprocal of more than 32 bits. Its whole part multiplies exactly.
            (Divide, _, Number(divisor)) if !self.environment.exact_division && divisor > MIN_DIVISOR => {
                let reciprocal = (1_i64 << 48) / i64::from(divisor) + 1;
                let (whole, fraction) = ((reciprocal + (1 << 31)) >> 32, reciprocal as Fixed);
                let parts = [
                    self.compute(Multiply, a, Number(whole as Fixed * ONE)),
                    self.compute(Reciprocal, a, Number(fraction)),
                ];
                self.compute(Add, parts[0], parts[1])
            }
            (Remainder, _, Number(divisor)) if is_power_of_two(divisor) => {
                let (result, end) = (self.fresh(Operand::Temporary), self.label());
                self.push(Op::Compute(And), Some(result), [a, Number(divisor - 1)]);
                self.push(Op::Branch(BranchNotLess, end), None, [a, ZERO]);
                self.program.rare_skips.insert(end);
                // A negative dividend's remainder is minus that of its magnitude.
                let magnitude = self.compute(Subtract, ZERO, a);
                let remainder = self.compute(And, magnitude, Number(divisor - 1));
                self.push(Op::Compute(Subtract), Some(result), [ZERO, remainder]);
                self.mark(Op::Label(end));
                result
            }
            _ => self.result_of(Op::Compute(opcode), [a, b]),
        }
    }
}
