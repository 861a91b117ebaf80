//! Loop-invariant code motion: work that is the same for every LED leaves the loop over them, and is done once a frame.
//!
//! No instruction can trap, so work is moved even from under a condition. But `check` reports an index that is outside its
//! array, so such a load is moved only if it cannot be, or if it is the library's.
//!
//! Needs: each value in a register of its own, as value numbering leaves them. Keeps: that.

use super::purity::{Changes, Purity};
use crate::designs::pixel::compiler::ir::{Inst, Label, Op, Operand, Program, Routine, StaticArray, machine};
use crate::designs::pixel::isa::{ONE, Opcode};
use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

/// Each value that is moved may take a register for the whole frame.
const MAX_MOVED: usize = 150;
const MAX_REGION: usize = 200;

pub struct Licm<'a> {
    purity: &'a Purity,
    arrays: &'a [StaticArray],
    changes: Changes<'a>,
    assignments: Vec<usize>,
    label_uses: HashMap<Label, usize>,
    /// The registers that are invariant although the loop writes them.
    moved: HashSet<Operand>,
    /// If only some of the loop's invariants are to count: those, beside the constants.
    steady: Option<&'a HashSet<Operand>>,
    /// The labels that a jump which stays in the loop has yet to reach. While there is one, an LED may skip what comes.
    awaited: HashSet<Label>,
}

/// A routine's first loop over the LEDs.
pub fn led_loop(routine: &Routine) -> Option<RangeInclusive<usize>> {
    routine.loops().into_iter().find(|repeated| matches!(routine.insts[*repeated.end()].op, Op::Next(_)))
}

pub fn hoist_invariants(program: &mut Program) {
    let purity = Purity::of(program);
    for routine in &mut program.routines {
        let Some(repeated) = led_loop(routine) else { continue };
        let licm = Licm::new(routine, &program.arrays, &purity, repeated.clone());
        let runs = licm.classify(&routine.insts[repeated.clone()]);
        let (before, inside): (Vec<_>, Vec<_>) = runs.into_iter().partition(|(_, is_invariant)| *is_invariant);
        routine.insts.splice(repeated, before.into_iter().chain(inside).flat_map(|(run, _)| run));
    }
}

impl<'a> Licm<'a> {
    /// For one of a routine's loops.
    pub fn new(
        routine: &Routine,
        arrays: &'a [StaticArray],
        purity: &'a Purity,
        repeated: RangeInclusive<usize>,
    ) -> Self {
        Licm {
            purity,
            arrays,
            changes: purity.changes(&routine.insts[repeated]),
            assignments: routine.assignments(),
            label_uses: routine.label_uses(),
            moved: HashSet::new(),
            steady: None,
            awaited: HashSet::new(),
        }
    }

    /// Takes a register not to change.
    pub fn holding(mut self, register: Operand) -> Self {
        self.moved.insert(register);
        self
    }

    /// For work that is to hold from frame to frame, and so can use only these of the loop's invariants.
    pub fn across_frames(mut self, steady: &'a HashSet<Operand>) -> Self {
        (self.steady, self.changes.memory) = (Some(steady), true);
        self
    }

    /// Cuts some of the loop's instructions into runs, each with whether it can be moved out.
    pub fn classify(mut self, mut rest: &[Inst]) -> Vec<(Vec<Inst>, bool)> {
        let (mut runs, mut passed) = (Vec::new(), HashSet::new());
        while !rest.is_empty() {
            let length = if self.moved.len() < MAX_MOVED { self.region(rest) } else { None };
            let (run, following) = rest.split_at(length.unwrap_or(1));
            let mut run = run.to_vec();
            if length.is_some() {
                self.moved.extend(
                    run.iter().filter_map(|inst| inst.destination).filter(|written| written.register().is_some()),
                );
                let is_speculative =
                    |inst: &&mut Inst| inst.op == Op::Compute(Opcode::Load) && !self.awaited.is_empty();
                run.iter_mut().filter(is_speculative).for_each(|load| load.span = None);
            } else if let Op::Label(label) = run[0].op {
                passed.insert(label);
                self.awaited.remove(&label);
            } else {
                self.awaited.extend(run[0].target().filter(|label| !passed.contains(label)));
            }
            runs.push((run, length.is_some()));
            rest = following;
        }
        runs
    }

    fn is_loop_invariant(&self, operand: Operand) -> bool {
        let counts = operand.is_constant() || self.steady.is_none_or(|steady| steady.contains(&operand));
        self.moved.contains(&operand) || counts && !self.changes.may_change(operand)
    }

    /// Whether a load can be done where it would not have been, and no warning be gained or lost.
    fn is_harmless(&self, array: Operand, index: Operand) -> bool {
        let Operand::Array(id) = array else { return false };
        match index {
            Operand::Number(index) => {
                usize::try_from(index >> ONE.ilog2()).is_ok_and(|index| index < self.arrays[id].length)
            }
            _ => self.arrays[id].span.is_none() && self.purity.is_read_only(array),
        }
    }

    /// Whether an instruction gives the same for every LED, if its sources do.
    fn is_movable(&self, inst: &Inst) -> bool {
        match (inst.op, inst.sources) {
            (Op::Compute(Opcode::Load), [array, index]) => {
                (!self.changes.memory || self.purity.is_read_only(array))
                    && (self.awaited.is_empty() || self.is_harmless(array, index))
            }
            (Op::Compute(Opcode::Address), _) => false,
            (Op::Call, _) => self.purity.pure(inst).is_some_and(|pure| {
                !(pure.loads && self.changes.memory)
                    && pure.globals.iter().all(|&global| self.is_loop_invariant(global))
            }),
            (Op::Label(_) | Op::Jump(_) | Op::Branch(..), _) => true,
            _ => {
                inst.is_pure()
                    && !matches!(inst.destination, Some(Operand::Global(_)))
                    && !inst.operands().any(machine::is_state)
            }
        }
    }

    /// The length of the shortest run of these instructions that can be moved as a whole: it is entered only at its start and
    /// left only at its end, and no other instruction writes what it writes.
    fn region(&self, insts: &[Inst]) -> Option<usize> {
        let (mut jumps, mut writes): (HashMap<Label, usize>, HashMap<usize, usize>) = Default::default();
        // A call runs from its first argument until its result has been taken.
        let (mut arguments, mut has_result) = (HashSet::new(), false);
        for (index, inst) in insts.iter().enumerate().take(MAX_REGION) {
            let is_known = |source: Operand| match source {
                Operand::Machine(register) => has_result && register == machine::RESULT,
                _ => {
                    self.is_loop_invariant(source)
                        || source.register().is_some_and(|register| writes.contains_key(&register))
                }
            };
            if !self.is_movable(inst) || !inst.sources.into_iter().all(is_known) {
                return None;
            }
            match (inst.op, inst.destination) {
                (Op::Label(label), _) => {
                    if jumps.remove(&label) != self.label_uses.get(&label).copied() {
                        return None;
                    }
                }
                (Op::Call, _) => {
                    // Its arguments begin with the first, so they are all here if that is.
                    if !std::mem::take(&mut arguments).contains(&machine::FIRST_ARGUMENT) {
                        return None;
                    }
                }
                (_, Some(Operand::Machine(register))) => drop(arguments.insert(register)),
                (_, Some(written)) => *writes.entry(written.register()?).or_default() += 1,
                _ => *jumps.entry(inst.target()?).or_default() += 1,
            }
            has_result = inst.op == Op::Call;
            let is_closed = jumps.is_empty() && arguments.is_empty() && !has_result;
            if is_closed && writes.iter().all(|(&register, &count)| count == self.assignments[register]) {
                return if writes.is_empty() { None } else { Some(index + 1) };
            }
        }
        None
    }
}
