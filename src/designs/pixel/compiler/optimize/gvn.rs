//! Value numbering: a value is computed once, a copy is looked through, and a branch on constants is decided.
//!
//! It goes once through each routine.
//!
//! Needs: loops as they were lowered, entered only from just above. Keeps: that, and gives each computed value a
//! register of its own.

use super::purity::{Changes, Purity};
use crate::designs::pixel::compiler::ir::{Inst, Label, Op, Operand, Program, Routine};
use crate::designs::pixel::isa::{ONE, Opcode};
use std::collections::HashMap;

/// Older facts are forgotten, so that the time is in proportion to the program.
const MAX_FACTS: usize = 160;
const ZERO: Operand = Operand::Number(0);

/// `holder` has what `op` gives for `sources`.
#[derive(Clone, Copy, PartialEq)]
struct Fact {
    holder: Operand,
    op: Op,
    sources: [Operand; 2],
}

#[derive(Clone, Default)]
struct Known(Vec<Fact>);

impl Known {
    fn original(&self, operand: Operand) -> Operand {
        self.0.iter().find(|fact| fact.op == Op::Move && fact.holder == operand).map_or(operand, |fact| fact.sources[0])
    }

    fn holder(&self, inst: &Inst) -> Option<Operand> {
        self.0.iter().find(|fact| (fact.op, fact.sources) == (inst.op, inst.sources)).map(|fact| fact.holder)
    }

    fn forget(&mut self, changes: &Changes) {
        self.0.retain(|fact| {
            let is_stale = changes.memory && fact.op == Op::Compute(Opcode::Load);
            !is_stale
                && !changes.may_change(fact.holder)
                && !fact.sources.iter().any(|&source| changes.may_change(source))
        });
    }

    /// Takes in an instruction that has just run.
    fn learn(&mut self, inst: &Inst, purity: &Purity) {
        let Some(holder) = inst.destination else {
            return self.forget(&purity.changes(std::slice::from_ref(inst)));
        };
        self.0.retain(|fact| fact.holder != holder && !fact.sources.contains(&holder));
        if inst.is_pure()
            && !inst.sources.contains(&holder)
            && !inst.operands().any(|operand| matches!(operand, Operand::Machine(_)))
        {
            self.0.drain(..self.0.len().saturating_sub(MAX_FACTS));
            self.0.push(Fact { holder, op: inst.op, sources: inst.sources });
        }
    }
}

/// What is known on both ways to a label. `None` is for a way that is never taken.
fn meet(one: Option<Known>, other: Option<Known>) -> Option<Known> {
    match (one, other) {
        (Some(one), Some(other)) => Some(Known(one.0.into_iter().filter(|fact| other.0.contains(fact)).collect())),
        (one, other) => one.or(other),
    }
}

pub fn number_values(program: &mut Program) {
    let purity = Purity::of(program);
    program.routines.iter_mut().for_each(|routine| number_routine(routine, &purity));
}

fn number_routine(routine: &mut Routine, purity: &Purity) {
    let (assignments, loop_ends) =
        (routine.assignments(), routine.loops().into_iter().map(|repeated| repeated.into_inner()));
    let (loop_ends, insts): (HashMap<usize, usize>, Vec<Inst>) =
        (loop_ends.collect(), std::mem::take(&mut routine.insts));
    let (mut known, mut at_last_jump) = (Some(Known::default()), Known::default());
    let mut arriving: HashMap<Label, Option<Known>> = HashMap::new();
    for (index, mut inst) in insts.iter().cloned().enumerate() {
        if let Op::Label(label) = inst.op {
            known = meet(known, arriving.remove(&label).flatten());
            if let Some(&end) = loop_ends.get(&index) {
                // A loop that tests first is entered by a jump to its bottom.
                let body = &insts[index..=end];
                let is_entered = |inst: &Inst| matches!(inst.op, Op::Label(label) if arriving.contains_key(&label));
                if known.is_none() && body.iter().any(is_entered) {
                    known = Some(at_last_jump.clone());
                }
                known.iter_mut().for_each(|known| known.forget(&purity.changes(body)));
            }
            routine.insts.push(inst);
            continue;
        }
        let Some(facts) = &mut known else { continue };
        inst.sources = inst.sources.map(|source| facts.original(source));
        if !simplify(&mut inst, facts) {
            continue;
        }
        // A value that goes to a variable gets a register of its own too, which outlasts the variable's next value.
        let is_variable = !matches!(inst.destination, Some(Operand::Temporary(number)) if assignments[number] == 1);
        if inst.is_pure() && inst.op != Op::Move && is_variable {
            let own = Inst { destination: Some(Operand::Temporary(routine.registers)), ..inst.clone() };
            (inst.op, inst.sources) = (Op::Move, [Operand::Temporary(routine.registers), ZERO]);
            routine.registers += 1;
            facts.learn(&own, purity);
            routine.insts.push(own);
        }
        facts.learn(&inst, purity);
        if let Some(label) = inst.target() {
            let waiting = arriving.entry(label).or_default();
            *waiting = meet(waiting.take(), Some(facts.clone()));
        }
        if inst.is_terminator() {
            at_last_jump = known.take().unwrap_or_default();
        }
        routine.insts.push(inst);
    }
}

/// The result, if an operand of 0 or 1 makes it plain.
fn identity(opcode: Opcode, sources: [Operand; 2]) -> Option<Operand> {
    const UNIT: Operand = Operand::Number(ONE);
    match (opcode, sources) {
        (Opcode::Multiply, [ZERO, _] | [_, ZERO]) => Some(ZERO),
        (Opcode::Multiply, [UNIT, other] | [other, UNIT])
        | (Opcode::Add, [ZERO, other])
        | (Opcode::Add | Opcode::Subtract, [other, ZERO]) => Some(other),
        _ => None,
    }
}

/// Gives whether the instruction is still needed.
fn simplify(inst: &mut Inst, known: &Known) -> bool {
    let value = |opcode: Opcode| {
        if let [Operand::Number(a), Operand::Number(b)] = inst.sources { opcode.evaluate(a, b) } else { None }
    };
    match inst.op {
        Op::Branch(opcode, label) => match value(opcode) {
            Some(0) => return false,
            Some(_) => (inst.op, inst.sources) = (Op::Jump(label), [ZERO; 2]),
            None => {}
        },
        Op::Compute(opcode) if inst.is_pure() => {
            let constant = value(opcode).map(Operand::Number);
            if let Some(same) = constant.or_else(|| identity(opcode, inst.sources)).or_else(|| known.holder(inst)) {
                (inst.op, inst.sources) = (Op::Move, [same, ZERO]);
            }
        }
        _ => {}
    }
    true
}
