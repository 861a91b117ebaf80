//! What a call can change, and what its result depends on.

use super::ir::{Action, Operand, Program, Routine, Step, machine};
use super::syntax::FunctionId;
use crate::designs::pixel::isa::Opcode;
use std::collections::{HashMap, HashSet};

/// A pure routine that calls others is found if they go no deeper than this.
const MAX_DEPTH: usize = 3;

/// What a routine reads, if it changes nothing and is sure to return.
#[derive(Clone, Default)]
pub struct Pure {
    pub globals: HashSet<Operand>,
    pub loads: bool,
}

pub struct Calls {
    pure: HashMap<FunctionId, Pure>,
    /// The globals that any routine but the start writes.
    written: HashSet<Operand>,
}

impl Calls {
    pub fn of(program: &Program) -> Calls {
        let called = || program.routines.iter().filter_map(|routine| Some((routine.function?, routine)));
        let written = called().flat_map(|(_, routine)| &routine.steps).filter_map(|step| step.destination);
        let mut calls = Calls {
            pure: HashMap::new(),
            written: written.filter(|operand| matches!(operand, Operand::Global(_))).collect(),
        };
        for _ in 0..MAX_DEPTH {
            calls.pure = called().filter_map(|(id, routine)| Some((id, calls.purity(routine)?))).collect();
        }
        calls
    }

    fn purity(&self, routine: &Routine) -> Option<Pure> {
        let mut pure = Some(Pure::default()).filter(|_| routine.in_library || routine.loops().is_empty())?;
        for step in &routine.steps {
            let is_local =
                !matches!(step.destination, Some(Operand::Global(_))) && !step.operands().any(machine::is_pointer);
            match step.action {
                Action::Call => {
                    let callee = self.pure(step)?;
                    pure.globals.extend(&callee.globals);
                    pure.loads |= callee.loads;
                }
                Action::Return | Action::Label(_) | Action::Jump(_) | Action::Branch(..) => {}
                _ if step.is_pure() => pure.loads |= step.action == Action::Compute(Opcode::Load),
                _ => return None,
            }
            pure.globals.extend(step.sources.into_iter().filter(|source| matches!(source, Operand::Global(_))));
            is_local.then_some(())?;
        }
        Some(pure)
    }

    /// For a call of a pure routine.
    pub fn pure(&self, step: &Step) -> Option<&Pure> {
        if let (Action::Call, Operand::Function(id)) = (step.action, step.sources[0]) {
            self.pure.get(&id)
        } else {
            None
        }
    }

    /// What some steps may change between them.
    pub fn changes<'a>(&'a self, steps: &[Step]) -> Changes<'a> {
        let calls = steps.iter().any(|step| step.action == Action::Call && self.pure(step).is_none());
        Changes {
            assigned: steps.iter().filter_map(|step| step.destination).collect(),
            by_calls: calls.then_some(&self.written),
            memory: calls || steps.iter().any(|step| step.action == Action::Compute(Opcode::Store)),
        }
    }
}

pub struct Changes<'a> {
    assigned: HashSet<Operand>,
    by_calls: Option<&'a HashSet<Operand>>,
    pub memory: bool,
}

impl Changes<'_> {
    pub fn touch(&self, operand: Operand) -> bool {
        matches!(operand, Operand::Machine(_))
            || self.assigned.contains(&operand)
            || self.by_calls.is_some_and(|written| written.contains(&operand))
    }
}
