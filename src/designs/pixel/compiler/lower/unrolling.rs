//! Unrolls the short loops that run for each LED. The counter is then a constant in each copy, so that more folds, more leaves the
//! loop over the LEDs, and one copy's work can fill another's waits.

use super::inlining::INLINE_BUDGET;
use super::{Inlining, Lowerer};
use crate::designs::pixel::compiler::ir::{Op, Operand};
use crate::designs::pixel::compiler::reach::{Controls, Reach};
use crate::designs::pixel::compiler::syntax::{Expression, Kind, Operator, Statement, Variable, walk};
use crate::designs::pixel::isa::{Fixed, Opcode};

const MAX_COPIES: usize = 12;
/// In expressions, of all the copies together.
const MAX_UNROLLED_SIZE: usize = 900;

/// The counter of a loop that is being unrolled, and its value in the present copy.
pub(super) struct Counter {
    variable: Variable,
    /// How many frames were open. A local is seen only from its own.
    depth: usize,
    value: Fixed,
}

impl Lowerer<'_> {
    /// A variable's value, if it is such a counter.
    pub(super) fn counted(&self, variable: Variable) -> Option<Operand> {
        let is_in_scope =
            |counter: &&Counter| matches!(variable, Variable::Global(_)) || counter.depth == self.frames.len();
        let counter = self.counters.iter().filter(is_in_scope).find(|counter| counter.variable == variable)?;
        Some(Operand::Number(counter.value))
    }

    /// Lowers a `for` loop, and gives true, if it is worth unrolling and its count is known.
    pub(super) fn unroll(&mut self, test: &Expression, body: &[Statement], update: &Expression) -> bool {
        let is_wanted = self.inlining == Inlining::Eager && self.in_led_loop && self.copied_insts < INLINE_BUDGET / 2;
        let Some((variable, values)) = is_wanted.then(|| self.counter_values(test, update)).flatten() else {
            return false;
        };
        let (&last, copies) = values.split_last().expect("a counter has a first value");
        if copies.len() * self.size_of(body) > MAX_UNROLLED_SIZE || self.may_change(body, variable) {
            return false;
        }
        let (place, end) = (self.read(variable), self.label());
        self.open_copies += 1;
        for &value in copies {
            let next = self.label();
            self.copy(place, Operand::Number(value));
            self.counters.push(Counter { variable, depth: self.frames.len(), value });
            self.frame().loops.push((next, end));
            self.nested(|lowerer| lowerer.statements(body));
            self.frame().loops.pop();
            self.counters.pop();
            self.mark(Op::Label(next));
        }
        self.open_copies -= 1;
        self.copy(place, Operand::Number(last));
        self.mark(Op::Label(end));
        true
    }

    /// The variable that a loop counts with, and each value that it takes, up to the one that ends the loop.
    fn counter_values(&mut self, test: &Expression, update: &Expression) -> Option<(Variable, Vec<Fixed>)> {
        let Kind::Assign { operator: Some(Operator::Plain(step)), parts, .. } = &update.kind else { return None };
        let Kind::Binary(Operator::Compare { opcode, exchanged, negated }, compared) = &test.kind else { return None };
        let (&Kind::Variable(variable), &Kind::Variable(tested)) = (&parts[0].kind, &compared[0].kind) else {
            return None;
        };
        if variable != tested || ![Opcode::Add, Opcode::Subtract].contains(step) {
            return None;
        }
        let (stride, limit) = (self.constant(&parts[1])?, self.constant(&compared[1])?);
        let mut values = vec![self.latest_constant(variable)?];
        while values.len() <= MAX_COPIES + 1 {
            let value = values[values.len() - 1];
            let truth = if *exchanged { opcode.evaluate(limit, value) } else { opcode.evaluate(value, limit) };
            if (truth? != 0) == *negated {
                return Some((variable, values));
            }
            values.push(step.evaluate(value, stride)?);
        }
        None
    }

    /// The value of a plain formula, if that is a constant.
    fn constant(&mut self, expression: &Expression) -> Option<Fixed> {
        let mut is_plain = true;
        expression.walk(&mut |part| {
            is_plain &= matches!(part.kind, Kind::Number(_) | Kind::Variable(_) | Kind::Binary(Operator::Plain(_), _))
        });
        let length = self.routine.insts.len();
        let value = is_plain.then(|| self.value(expression))?;
        self.routine.insts.truncate(length);
        if let Operand::Number(number) = value { Some(number) } else { None }
    }

    /// The constant that a variable has just been given.
    fn latest_constant(&mut self, variable: Variable) -> Option<Fixed> {
        let place = self.read(variable);
        let mut straight = self.routine.insts.iter().rev().take_while(|inst| inst.is_pure());
        let latest = straight.find(|inst| inst.destination == Some(place))?;
        if let (Op::Move, Operand::Number(number)) = (latest.op, latest.sources[0]) { Some(number) } else { None }
    }

    fn may_change(&self, body: &[Statement], variable: Variable) -> bool {
        if let Variable::Global(id) = variable {
            return Reach::of(self.tree, self.usage, body, Controls::Included).assigned.contains(&id);
        }
        let mut is_assigned = false;
        walk(body, &mut |expression| {
            is_assigned |= matches!(&expression.kind, Kind::Assign { parts, .. } if matches!(parts[0].kind, Kind::Variable(own) if own == variable));
        });
        is_assigned
    }

    /// With the effect's functions that it calls.
    fn size_of(&self, body: &[Statement]) -> usize {
        let mut size = 0;
        walk(body, &mut |expression| {
            let callee = expression.global().and_then(|id| self.tree.declared_function(id));
            size += 1 + callee.filter(|&id| !self.tree.functions[id].in_library).map_or(0, |id| self.sizes[id]);
        });
        size
    }
}
