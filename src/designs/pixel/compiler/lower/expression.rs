//! Lowers expressions, as values and as conditions.

use super::{Inlining, Lowerer, ZERO};
use crate::designs::pixel::compiler::ir::{Label, Op, Operand};
use crate::designs::pixel::compiler::syntax::{Expression, Kind, Operator};
use crate::designs::pixel::isa::{Fixed, MEMORY_WORDS, ONE, Opcode};

fn truth(operand: Operand) -> Option<bool> {
    operand.is_constant().then_some(operand != ZERO)
}

impl Lowerer<'_> {
    /// Whether working it out could change a variable.
    fn may_assign(&self, expression: &Expression) -> bool {
        let is_own = match &expression.kind {
            Kind::Assign { .. } => true,
            Kind::Call(parts) => {
                self.usage.direct_callee(self.tree, &parts[0]).is_none_or(|id| self.usage.runs_effect_code[id])
            }
            _ => false,
        };
        is_own || expression.parts().iter().any(|part| self.may_assign(part))
    }

    /// From left to right, each safe from those after it.
    pub(super) fn values<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expression>) -> Vec<Operand> {
        let expressions: Vec<&Expression> = expressions.into_iter().collect();
        let last_assigning = (1..expressions.len()).rfind(|&index| self.may_assign(expressions[index])).unwrap_or(0);
        let lower = |(index, expression): (usize, &Expression)| {
            let value = self.value(expression);
            if index < last_assigning { self.snapshot(value) } else { value }
        };
        expressions.into_iter().enumerate().map(lower).collect()
    }

    pub(super) fn value(&mut self, expression: &Expression) -> Operand {
        self.at(expression, |lowerer| lowerer.value_here(expression))
    }

    /// The instructions that `lower` makes are for this expression, or in the library for the one that called it.
    fn at<T>(&mut self, expression: &Expression, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.span.clone();
        self.span = expression.span.clone().or(outer.clone());
        let made = lower(self);
        self.span = outer;
        made
    }

    fn value_here(&mut self, expression: &Expression) -> Operand {
        match &expression.kind {
            Kind::Number(number) => Operand::Number(*number),
            Kind::Variable(variable) => self.read(*variable),
            Kind::Function(id) => Operand::Function(*id),
            Kind::Array(elements) => self.array(elements),
            Kind::Element(parts) => {
                let parts = self.values(&parts[..]);
                self.compute(Opcode::Load, parts[0], parts[1])
            }
            Kind::Binary(operator, parts) => {
                let parts = self.values(&parts[..]);
                self.apply(*operator, parts[0], parts[1])
            }
            Kind::Logical(is_or, parts) => {
                let left = self.value(&parts[0]);
                if let Some(holds) = truth(left) {
                    return if holds == *is_or { left } else { self.value(&parts[1]) };
                }
                let (result, end) = (self.fresh(Operand::Temporary), self.label());
                self.copy(result, left);
                self.push(
                    Op::Branch(if *is_or { Opcode::BranchNotEqual } else { Opcode::BranchEqual }, end),
                    None,
                    [result, ZERO],
                );
                self.arm(result, &parts[1], Op::Label(end));
                result
            }
            Kind::Conditional(parts) => {
                let [skip, end] = [self.label(), self.label()];
                if let Some(holds) = self.branch(&parts[0], false, skip) {
                    return self.value(&parts[if holds { 1 } else { 2 }]);
                }
                let result = self.fresh(Operand::Temporary);
                self.arm(result, &parts[1], Op::Jump(end));
                self.mark(Op::Label(skip));
                self.arm(result, &parts[2], Op::Label(end));
                result
            }
            Kind::Assign { operator, is_postfix, parts } => self.assign(&parts[0], *operator, &parts[1], *is_postfix),
            Kind::Call(parts) => self.call(&parts[0], &parts[1..]),
            Kind::Intrinsic(intrinsic, arguments) => self.intrinsic(*intrinsic, arguments),
            Kind::Shadowing(_) => unreachable!("only a call has one"),
            Kind::Sequence(parts) => parts.iter().fold(ZERO, |_, part| self.value(part)),
        }
    }

    fn arm(&mut self, result: Operand, expression: &Expression, then: Op) {
        let value = self.nested(|lowerer| lowerer.value(expression));
        self.copy(result, value);
        self.mark(then);
    }

    fn assign(
        &mut self,
        target: &Expression,
        operator: Option<Operator>,
        value: &Expression,
        is_postfix: bool,
    ) -> Operand {
        let value_may_assign = self.may_assign(value);
        let mut place = self.values(target.parts());
        if value_may_assign {
            place = place.into_iter().map(|part| self.snapshot(part)).collect();
        }
        let old = operator.map(|operator| {
            let old = if let Kind::Variable(variable) = target.kind {
                self.read(variable)
            } else {
                self.compute(Opcode::Load, place[0], place[1])
            };
            (operator, if value_may_assign || is_postfix { self.snapshot(old) } else { old })
        });
        let mut new = self.value(value);
        if let Some((operator, old)) = old {
            new = self.apply(operator, old, new);
        }
        match target.kind {
            Kind::Variable(variable) => new = self.write(variable, new),
            _ => self.store(place[0], place[1], new),
        }
        old.filter(|_| is_postfix).map_or(new, |(_, old)| old)
    }

    pub(super) fn store(&mut self, array: Operand, index: Operand, value: Operand) {
        let address = self.compute(Opcode::Address, array, index);
        self.push(Op::Compute(Opcode::Store), None, [address, value]);
        if let Some(span) =
            self.tree.helpers.paint_span.filter(|_| self.inlining == Inlining::Eager && self.may_be_palette(array))
        {
            self.copy(Operand::Global(span), ZERO);
        }
    }

    fn may_be_palette(&self, array: Operand) -> bool {
        self.palettes.iter().any(|palette| match (&palette.kind, array) {
            // Nothing else can name it.
            (Kind::Array(_), _) => false,
            (_, Operand::Array(_)) => {
                let own = palette.global().and_then(|id| self.constants[id]);
                !matches!(own, Some(other @ Operand::Array(_)) if other != array)
            }
            _ => true,
        })
    }

    pub(super) fn static_array(&mut self, length: usize) -> Operand {
        Operand::Array(self.program.add_array(length, self.span.clone()))
    }

    fn array(&mut self, elements: &[Expression]) -> Operand {
        let is_static = self.runs_once();
        let length = Operand::Number(elements.len().min(MEMORY_WORDS) as Fixed * ONE);
        let array = if is_static {
            self.static_array(elements.len())
        } else {
            self.call_helper(self.tree.helpers.array, vec![length])
        };
        for (index, element) in (0..).zip(elements).take(MEMORY_WORDS) {
            let value = self.value(element);
            let is_stored = is_static && value.is_constant();
            if let Operand::Array(id) = array {
                self.program.arrays[id].words.push(if is_stored { value } else { ZERO });
            }
            if !is_stored {
                self.store(array, Operand::Number(index * ONE), value);
            }
        }
        array
    }

    /// Goes to `label` if the expression's truth is `when`. Where its truth is a constant, that is given
    /// back instead, and nothing goes to the label.
    pub(super) fn branch(&mut self, expression: &Expression, when: bool, label: Label) -> Option<bool> {
        self.at(expression, |lowerer| lowerer.branch_here(expression, when, label))
    }

    fn branch_here(&mut self, expression: &Expression, when: bool, label: Label) -> Option<bool> {
        let (opcode, sources, negated) = match &expression.kind {
            Kind::Logical(is_or, parts) => {
                let end = self.label();
                let decided = if when == *is_or { label } else { end };
                if let Some(holds) = self.branch(&parts[0], *is_or, decided) {
                    return if holds == *is_or { Some(holds) } else { self.branch(&parts[1], when, label) };
                }
                if self.nested(|lowerer| lowerer.branch(&parts[1], when, label)) == Some(when) {
                    self.mark(Op::Jump(label));
                }
                self.mark(Op::Label(end));
                return None;
            }
            &Kind::Binary(Operator::Compare { opcode, exchanged, negated }, ref parts) => {
                let mut sources = self.values(&parts[..]);
                sources.rotate_left(exchanged.into());
                (
                    if opcode == Opcode::Less { Opcode::BranchLess } else { Opcode::BranchEqual },
                    [sources[0], sources[1]],
                    negated,
                )
            }
            _ => {
                let value = self.value(expression);
                if value.is_constant() {
                    return truth(value);
                }
                (Opcode::BranchEqual, [value, ZERO], true)
            }
        };
        if let [Operand::Number(a), Operand::Number(b)] = sources {
            return Some((opcode.evaluate(a, b) != Some(0)) != negated);
        }
        self.push(Op::Branch(if when == negated { opcode.opposite() } else { opcode }, label), None, sources);
        None
    }
}
