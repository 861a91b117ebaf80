//! Checks the rules of the IR. The tests run it after every pass.

use super::liveness::{Phase, live_intervals};
use super::{Inst, Label, Op, Operand, Program, Routine, machine};
use crate::designs::pixel::compiler::syntax::FunctionId;
use crate::designs::pixel::isa::{MEMORY_WORDS, Opcode};
use anyhow::{Context, Result, ensure};
use std::collections::HashSet;

pub fn verify(program: &Program) -> Result<()> {
    let functions: HashSet<FunctionId> = program.routines.iter().filter_map(|routine| routine.function).collect();
    let has_one_start = program.routines.first().is_some_and(|start| start.function.is_none());
    ensure!(has_one_start && functions.len() + 1 == program.routines.len(), "a routine is missing, or is there twice");
    for value in program.values().chain(program.insts().filter_map(|inst| inst.destination)) {
        let exists = match value {
            Operand::Function(id) => functions.contains(&id),
            Operand::Array(id) => id < program.arrays.len(),
            Operand::Global(id) => id < program.globals.len(),
            _ => true,
        };
        ensure!(exists, "{value:?} does not exist");
    }
    for array in &program.arrays {
        let is_whole = [0, array.length.min(MEMORY_WORDS)].contains(&array.words.len());
        ensure!(is_whole && array.words.iter().all(|word| word.is_constant()), "{array:?} is not all constants");
    }
    let mut all_labels: HashSet<Label> = HashSet::new();
    for routine in &program.routines {
        verify_routine(routine, &mut all_labels)
            .map_err(|fault| anyhow::anyhow!("in {}, {fault:#}", program.routine_name(routine)))?;
    }
    Ok(())
}

fn verify_routine(routine: &Routine, all_labels: &mut HashSet<Label>) -> Result<()> {
    let (mut own_labels, mut busy_units) = (HashSet::new(), HashSet::new());
    for inst in &routine.insts {
        verify_inst(routine, inst).with_context(|| format!("{inst:?}"))?;
        match inst.op {
            Op::Start(opcode) => {
                ensure!(opcode.unit().is_some_and(|unit| busy_units.insert(unit)), "{opcode:?} cannot start")
            }
            Op::Collect(unit) => ensure!(busy_units.remove(&unit), "{unit:?} has not been started"),
            Op::Label(_) | Op::Call | Op::Branch(..) | Op::Jump(_) | Op::Next(_) | Op::Return => {
                ensure!(busy_units.is_empty(), "a unit is left working at {inst:?}")
            }
            _ => {}
        }
        if let Op::Label(label) = inst.op {
            ensure!(all_labels.insert(label), "L{label} is placed twice");
            own_labels.insert(label);
        }
    }
    for label in routine.insts.iter().filter_map(Inst::target) {
        ensure!(own_labels.contains(&label), "L{label} is not placed");
    }
    let label_uses = routine.label_uses();
    let last =
        routine.insts.iter().rfind(|inst| !matches!(inst.op, Op::Label(label) if !label_uses.contains_key(&label)));
    ensure!(last.is_some_and(Inst::is_terminator), "the code runs off its end");
    for (register, interval) in live_intervals(routine).into_iter().enumerate() {
        let is_live_at_entry = interval.is_some_and(|interval| *interval.start() == (0, Phase::Before));
        ensure!(!is_live_at_entry, "register {register} may be read before it is written");
    }
    Ok(())
}

fn verify_inst(routine: &Routine, inst: &Inst) -> Result<()> {
    let has_result = match inst.op {
        Op::Compute(opcode) => opcode != Opcode::Store,
        Op::Move | Op::Coordinate(_) | Op::Next(_) | Op::Collect(_) | Op::Input(_) => true,
        _ => false,
    };
    ensure!(inst.destination.is_some() == has_result, "it has a destination, or lacks one");
    let is_writable = |operand: Operand| !operand.is_constant() && operand != Operand::Machine(machine::ZERO);
    ensure!(inst.destination.is_none_or(is_writable), "it writes a constant");
    ensure!(inst.operands().filter_map(Operand::register).all(|number| number < routine.registers), "no such register");
    match inst.op {
        Op::Branch(opcode, _) => ensure!(opcode.is_branch(), "that is no branch"),
        Op::Compute(opcode) => ensure!(!opcode.is_branch(), "a branch needs a label"),
        Op::Return => ensure!(routine.function.is_some(), "the start has nowhere to return to"),
        _ => {}
    }
    Ok(())
}
