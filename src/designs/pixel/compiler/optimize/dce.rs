//! Dead code elimination.
//!
//! Needs: any valid IR. Keeps: the shape of loops, and each value in the register that it had.

use crate::designs::pixel::compiler::ir::{Inst, Op, Operand, Program, Routine};
use std::collections::{HashMap, HashSet};

/// Removes the instructions whose results nothing reads.
pub fn remove_dead_values(program: &mut Program) {
    let read: HashSet<Operand> =
        program.insts().flat_map(|inst| inst.sources).filter(|source| matches!(source, Operand::Global(_))).collect();
    for routine in &mut program.routines {
        remove_overwritten(routine);
        remove_unread(routine, &read);
    }
}

/// Removes the routines that nothing can call, and those that fill tables that nothing reads. So a map is not read
/// from the flash, and takes no memory, unless the effect looks at it.
pub fn remove_dead_routines(program: &mut Program) {
    let sources = |routine: &Routine| routine.insts.iter().flat_map(|inst| inst.sources).collect::<Vec<Operand>>();
    let (fillers, others): (Vec<&Routine>, Vec<&Routine>) =
        program.routines.iter().partition(|routine| routine.fills_tables);
    let used: HashSet<Operand> =
        others.into_iter().flat_map(sources).filter(|source| matches!(source, Operand::Array(_))).collect();
    let idle: Vec<_> = fillers
        .into_iter()
        .filter(|routine| sources(routine).iter().all(|source| !used.contains(source)))
        .filter_map(|routine| routine.function)
        .collect();
    program.routines[0].insts.retain(|inst| inst.callee().is_none_or(|id| !idle.contains(&id)));

    let mut unreached: HashMap<Operand, &Routine> =
        program.routines.iter().filter_map(|routine| Some((Operand::Function(routine.function?), routine))).collect();
    let mut pending = sources(&program.routines[0]);
    pending.extend(program.arrays.iter().flat_map(|array| &array.words));
    while let Some(operand) = pending.pop() {
        pending.extend(unreached.remove(&operand).into_iter().flat_map(sources));
    }
    let dead: HashSet<Operand> = unreached.into_keys().collect();
    program.routines.retain(|routine| routine.function.is_none_or(|id| !dead.contains(&Operand::Function(id))));
}

/// `read` has every global that any routine reads.
fn remove_unread(routine: &mut Routine, read: &HashSet<Operand>) {
    let (mut readers, mut kept) = (routine.readers(), Vec::new());
    while let Some(inst) = routine.insts.pop() {
        let is_unread = match inst.destination {
            Some(global @ Operand::Global(_)) => !read.contains(&global),
            destination => destination.and_then(Operand::register).is_some_and(|register| readers[register] == 0),
        };
        if inst.is_pure() && is_unread {
            inst.sources.into_iter().filter_map(Operand::register).for_each(|register| readers[register] -= 1);
        } else {
            kept.push(inst);
        }
    }
    routine.insts.extend(kept.into_iter().rev());
}

/// Drops a value that is replaced before anything can read it.
fn remove_overwritten(routine: &mut Routine) {
    let (mut overwritten, mut kept): (HashSet<Operand>, Vec<Inst>) = Default::default();
    while let Some(inst) = routine.insts.pop() {
        if inst.target().is_some() || matches!(inst.op, Op::Call | Op::Return | Op::Halt(_)) {
            overwritten = HashSet::new();
        }
        if inst.destination.is_some_and(|written| !overwritten.insert(written)) && inst.is_pure() {
            continue;
        }
        inst.sources.iter().for_each(|source| _ = overwritten.remove(source));
        kept.push(inst);
    }
    routine.insts.extend(kept.into_iter().rev());
}
