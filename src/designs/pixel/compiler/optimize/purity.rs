//! What a call can change, and what its result depends on.

use crate::designs::pixel::compiler::ir::{Inst, Op, Operand, Program, Routine, machine};
use crate::designs::pixel::compiler::syntax::FunctionId;
use crate::designs::pixel::isa::Opcode;
use std::collections::{HashMap, HashSet};

/// A routine that calls others is found to be pure only if the calls nest no deeper than this.
const MAX_DEPTH: usize = 3;

/// What a routine reads, if it changes nothing and is sure to return.
#[derive(Clone, Default)]
pub struct Reads {
    pub globals: HashSet<Operand>,
    /// From an array that may change.
    pub loads: bool,
}

pub struct Purity {
    pure: HashMap<FunctionId, Reads>,
    /// The globals that any routine but the start writes; and the same without the routines that paint layers, which
    /// no effect can call.
    written: HashSet<Operand>,
    written_by_functions: HashSet<Operand>,
    layers: HashSet<FunctionId>,
    /// The static arrays that may change once the tables have been filled, as something does more than load from them.
    writable: HashSet<Operand>,
}

fn writable_arrays(program: &Program) -> HashSet<Operand> {
    let insts = program.routines.iter().filter(|routine| !routine.fills_tables).flat_map(|routine| &routine.insts);
    let uses = insts.flat_map(|inst| &inst.sources[usize::from(inst.op == Op::Compute(Opcode::Load))..]);
    let held = program.arrays.iter().flat_map(|array| &array.words);
    uses.chain(held).copied().filter(|operand| matches!(operand, Operand::Array(_))).collect()
}

impl Purity {
    pub fn of(program: &Program) -> Purity {
        let called = || program.routines.iter().filter_map(|routine| Some((routine.function?, routine)));
        let written = |with_layers: bool| {
            let routines = called().map(|(_, routine)| routine).filter(|routine| with_layers || !routine.paints_layer);
            let written = routines.flat_map(|routine| &routine.insts).filter_map(|inst| inst.destination);
            written.filter(|operand| matches!(operand, Operand::Global(_))).collect()
        };
        let mut purity = Purity {
            pure: HashMap::new(),
            writable: writable_arrays(program),
            written: written(true),
            written_by_functions: written(false),
            layers: called().filter(|(_, routine)| routine.paints_layer).map(|(id, _)| id).collect(),
        };
        for _ in 0..MAX_DEPTH {
            purity.pure = called().filter_map(|(id, routine)| Some((id, purity.reads_if_pure(routine)?))).collect();
        }
        purity
    }

    fn reads_if_pure(&self, routine: &Routine) -> Option<Reads> {
        // The library's loops end; the effect's might not.
        if !routine.in_library && !routine.loops().is_empty() {
            return None;
        }
        let mut pure = Reads::default();
        for inst in &routine.insts {
            if matches!(inst.destination, Some(Operand::Global(_))) || inst.operands().any(machine::is_state) {
                return None;
            }
            match inst.op {
                Op::Call => {
                    let callee = self.pure(inst)?;
                    pure.globals.extend(&callee.globals);
                    pure.loads |= callee.loads;
                }
                Op::Return | Op::Label(_) | Op::Jump(_) | Op::Branch(..) => {}
                _ if inst.is_pure() => {
                    pure.loads |= inst.op == Op::Compute(Opcode::Load) && !self.is_read_only(inst.sources[0])
                }
                _ => return None,
            }
            pure.globals.extend(inst.sources.into_iter().filter(|source| matches!(source, Operand::Global(_))));
        }
        Some(pure)
    }

    pub fn is_read_only(&self, array: Operand) -> bool {
        matches!(array, Operand::Array(_)) && !self.writable.contains(&array)
    }

    /// For a call of a pure routine.
    pub fn pure(&self, inst: &Inst) -> Option<&Reads> {
        self.pure.get(&inst.callee()?)
    }

    /// What some instructions may change between them.
    pub fn changes<'a>(&'a self, insts: &[Inst]) -> Changes<'a> {
        let calls = insts.iter().any(|inst| inst.op == Op::Call && self.pure(inst).is_none());
        let paints_layers = insts.iter().filter_map(Inst::callee).any(|id| self.layers.contains(&id));
        Changes {
            assigned: insts.iter().filter_map(|inst| inst.destination).collect(),
            by_calls: calls.then_some(if paints_layers { &self.written } else { &self.written_by_functions }),
            memory: calls || insts.iter().any(|inst| inst.op == Op::Compute(Opcode::Store)),
        }
    }
}

pub struct Changes<'a> {
    assigned: HashSet<Operand>,
    by_calls: Option<&'a HashSet<Operand>>,
    pub memory: bool,
}

impl Changes<'_> {
    pub fn may_change(&self, operand: Operand) -> bool {
        matches!(operand, Operand::Machine(_))
            || self.assigned.contains(&operand)
            || self.by_calls.is_some_and(|written| written.contains(&operand))
    }
}
