//! Moves work that is the same for every LED out of the loop over them, so that it is done once a frame.
//!
//! No instruction can trap, so work is moved even from under a condition.

use super::calls::{Calls, Changes};
use super::ir::{Action, Block, Label, Operand, Program, Step, machine};
use crate::designs::pixel::isa::{ONE, Opcode};
use std::collections::{HashMap, HashSet};

/// Each value that is moved may take a register for the whole frame.
const MAX_MOVED: usize = 150;
const LONGEST_REGION: usize = 200;

struct Mover<'a> {
    calls: &'a Calls,
    blocks: &'a [Block],
    changes: Changes<'a>,
    assignments: Vec<usize>,
    /// How many steps go to each label.
    arrivals: HashMap<Label, usize>,
    moved: HashSet<Operand>,
}

pub fn hoist(program: &mut Program) {
    let (calls, start) = (Calls::of(program), &program.routines[0]);
    let is_next =
        |repeated: &std::ops::RangeInclusive<usize>| matches!(start.steps[*repeated.end()].action, Action::Next(_));
    let Some(repeated) = start.loops().into_iter().find(is_next) else { return };
    let mut rest = &start.steps[repeated.clone()];
    let mut mover = Mover {
        calls: &calls,
        blocks: &program.blocks,
        changes: calls.changes(rest),
        assignments: start.assignments(),
        arrivals: start.arrivals(),
        moved: HashSet::new(),
    };
    let (mut before, mut inside): (Vec<Step>, Vec<Step>) = Default::default();
    while !rest.is_empty() {
        let length = mover.region(rest).filter(|_| mover.moved.len() < MAX_MOVED);
        let (steps, following) = rest.split_at(length.unwrap_or(1));
        mover.moved.extend(
            steps
                .iter()
                .filter_map(|step| step.destination?.register().and(step.destination))
                .filter(|_| length.is_some()),
        );
        if length.is_some() { &mut before } else { &mut inside }.extend_from_slice(steps);
        rest = following;
    }
    program.routines[0].steps.splice(repeated, before.into_iter().chain(inside));
}

impl Mover<'_> {
    fn is_steady(&self, operand: Operand) -> bool {
        self.moved.contains(&operand) || !self.changes.touch(operand)
    }

    /// Whether a step gives the same for every LED, if its sources do.
    fn repeats(&self, step: &Step) -> bool {
        match (step.action, step.sources) {
            // `check` reports an index that is outside its array, so only one that cannot be is moved.
            (Action::Compute(Opcode::Load), [Operand::Array(block), Operand::Number(index)]) => {
                !self.changes.memory
                    && usize::try_from(index >> ONE.ilog2()).is_ok_and(|index| index < self.blocks[block].length)
            }
            (Action::Compute(Opcode::Load | Opcode::Address), _) => false,
            (Action::Call, _) => self.calls.pure(step).is_some_and(|pure| {
                !(pure.loads && self.changes.memory) && pure.globals.iter().all(|&global| self.is_steady(global))
            }),
            (Action::Label(_) | Action::Jump(_) | Action::Branch(..), _) => true,
            _ => {
                step.is_pure()
                    && !matches!(step.destination, Some(Operand::Global(_)))
                    && !step.operands().any(machine::is_pointer)
            }
        }
    }

    /// The length of the shortest run of these steps that can be moved as a whole: it is entered only at its start and
    /// left only at its end, and no other step writes what it writes.
    fn region(&self, steps: &[Step]) -> Option<usize> {
        let (mut jumps, mut writes): (HashMap<Label, usize>, HashMap<usize, usize>) = Default::default();
        // A call runs from its first argument until its result has been taken.
        let (mut arguments, mut has_result) = (HashSet::new(), false);
        for (index, step) in steps.iter().enumerate().take(LONGEST_REGION) {
            let is_known = |source: Operand| match source {
                Operand::Machine(register) => has_result && register == machine::RESULT,
                _ => self.is_steady(source) || source.register().is_some_and(|register| writes.contains_key(&register)),
            };
            if !self.repeats(step) || !step.sources.into_iter().all(is_known) {
                return None;
            }
            match (step.action, step.destination) {
                (Action::Label(label), _) => {
                    (jumps.remove(&label) == self.arrivals.get(&label).copied()).then_some(())?
                }
                // Its arguments begin with the first, so they are all here if that is.
                (Action::Call, _) => std::mem::take(&mut arguments).contains(&machine::FIRST_ARGUMENT).then_some(())?,
                (_, Some(Operand::Machine(register))) => drop(arguments.insert(register)),
                (_, Some(written)) => *writes.entry(written.register()?).or_default() += 1,
                _ => *jumps.entry(step.target()?).or_default() += 1,
            }
            has_result = step.action == Action::Call;
            let is_closed = jumps.is_empty() && arguments.is_empty() && !has_result;
            if is_closed && writes.iter().all(|(&register, &count)| count == self.assignments[register]) {
                return (!writes.is_empty()).then_some(index + 1);
            }
        }
        None
    }
}
