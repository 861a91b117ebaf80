//! Value numbering: a value is computed once, a copy is looked through, and a branch on constants is decided.
//!
//! It goes once through each routine, whose loops must still be as they were lowered: entered only from just above.

use super::calls::{Calls, Changes};
use super::ir::{Action, Label, Operand, Program, Routine, Step};
use crate::designs::pixel::isa::Opcode;
use std::collections::HashMap;

/// Older facts are forgotten, so that the time is in proportion to the program.
const MAX_FACTS: usize = 96;
const ZERO: Operand = Operand::Number(0);

/// `holder` has what `action` gives for `sources`.
#[derive(Clone, Copy, PartialEq)]
struct Fact {
    holder: Operand,
    action: Action,
    sources: [Operand; 2],
}

#[derive(Clone, Default)]
struct Known(Vec<Fact>);

impl Known {
    fn original(&self, operand: Operand) -> Operand {
        self.0
            .iter()
            .find(|fact| fact.action == Action::Move && fact.holder == operand)
            .map_or(operand, |fact| fact.sources[0])
    }

    fn holder(&self, step: &Step) -> Option<Operand> {
        self.0.iter().find(|fact| (fact.action, fact.sources) == (step.action, step.sources)).map(|fact| fact.holder)
    }

    fn forget(&mut self, changes: &Changes) {
        self.0.retain(|fact| {
            let is_stale = changes.memory && fact.action == Action::Compute(Opcode::Load);
            !is_stale && !changes.touch(fact.holder) && !fact.sources.iter().any(|&source| changes.touch(source))
        });
    }

    /// Takes in a step that has just run.
    fn learn(&mut self, step: &Step, calls: &Calls) {
        let Some(holder) = step.destination else {
            return self.forget(&calls.changes(std::slice::from_ref(step)));
        };
        self.0.retain(|fact| fact.holder != holder && !fact.sources.contains(&holder));
        if step.is_pure()
            && !step.sources.contains(&holder)
            && !step.operands().any(|operand| matches!(operand, Operand::Machine(_)))
        {
            self.0.drain(..self.0.len().saturating_sub(MAX_FACTS));
            self.0.push(Fact { holder, action: step.action, sources: step.sources });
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
    let calls = Calls::of(program);
    program.routines.iter_mut().for_each(|routine| number_routine(routine, &calls));
}

fn number_routine(routine: &mut Routine, calls: &Calls) {
    let (assignments, loop_ends) =
        (routine.assignments(), routine.loops().into_iter().map(|repeated| repeated.into_inner()));
    let (loop_ends, steps): (HashMap<usize, usize>, Vec<Step>) =
        (loop_ends.collect(), std::mem::take(&mut routine.steps));
    let (mut known, mut at_last_jump) = (Some(Known::default()), Known::default());
    let mut arriving: HashMap<Label, Option<Known>> = HashMap::new();
    for (index, mut step) in steps.iter().cloned().enumerate() {
        if let Action::Label(label) = step.action {
            known = meet(known, arriving.remove(&label).flatten());
            if let Some(&end) = loop_ends.get(&index) {
                known.get_or_insert_with(|| at_last_jump.clone()).forget(&calls.changes(&steps[index..=end]));
            }
            routine.steps.push(step);
            continue;
        }
        let Some(facts) = &mut known else { continue };
        step.sources = step.sources.map(|source| facts.original(source));
        if !simplify(&mut step, facts) {
            continue;
        }
        // A value that goes to a variable gets a register of its own too, which outlasts the variable's next value.
        let is_variable = !matches!(step.destination, Some(Operand::Temporary(number)) if assignments[number] == 1);
        if step.is_pure() && step.action != Action::Move && is_variable {
            let own = Step { destination: Some(Operand::Temporary(routine.registers)), ..step.clone() };
            (step.action, step.sources) = (Action::Move, [Operand::Temporary(routine.registers), ZERO]);
            routine.registers += 1;
            facts.learn(&own, calls);
            routine.steps.push(own);
        }
        facts.learn(&step, calls);
        if let Some(label) = step.target() {
            let waiting = arriving.entry(label).or_default();
            *waiting = meet(waiting.take(), Some(facts.clone()));
        }
        if matches!(step.action, Action::Jump(_) | Action::Return | Action::Halt(_)) {
            at_last_jump = known.take().unwrap_or_default();
        }
        routine.steps.push(step);
    }
}

/// Gives whether the step is still needed.
fn simplify(step: &mut Step, known: &Known) -> bool {
    let value = |opcode: Opcode| {
        if let [Operand::Number(a), Operand::Number(b)] = step.sources { opcode.evaluate(a, b) } else { None }
    };
    match step.action {
        Action::Branch(opcode, label) => match value(opcode) {
            Some(0) => return false,
            Some(_) => (step.action, step.sources) = (Action::Jump(label), [ZERO; 2]),
            None => {}
        },
        Action::Compute(opcode) if step.is_pure() => {
            if let Some(same) = value(opcode).map(Operand::Number).or_else(|| known.holder(step)) {
                (step.action, step.sources) = (Action::Move, [same, ZERO]);
            }
        }
        _ => {}
    }
    true
}
