//! Removes the steps that do nothing, or that nothing reaches.

use super::ir::{Action, Label, MAP_READER, Operand, Program, Routine, SCHEDULE, Step};
use std::collections::{HashMap, HashSet};

/// Each round can open the way for another, but few programs gain after this many.
const ROUNDS: usize = 4;

pub fn tidy(program: &mut Program) {
    for _ in 0..ROUNDS {
        let read: HashSet<Operand> = program.steps().flat_map(|step| step.sources).collect();
        for routine in &mut program.routines {
            remove_unread(routine, &read);
            join_moves(routine);
            straighten(routine);
        }
    }
    drop_unused_map(program);
}

/// The map is not read from the flash, and takes no memory, unless something looks at it.
fn drop_unused_map(program: &mut Program) {
    let Some(reader) = program.routines.iter().position(|routine| routine.name == MAP_READER) else { return };
    let others = program.routines.iter().filter(|routine| routine.name != MAP_READER);
    let is_map = |operand: Operand| matches!(operand, Operand::Array(block) if block < SCHEDULE);
    if !others.flat_map(|routine| &routine.steps).flat_map(|step| step.sources).any(is_map) {
        let function = program.routines.remove(reader).function.map(Operand::Function);
        program.routines[0].steps.retain(|step| Some(step.sources[0]) != function);
    }
}

/// How many steps read each of a routine's registers.
fn readers(routine: &Routine) -> Vec<usize> {
    let mut readers = vec![0; routine.registers];
    routine
        .steps
        .iter()
        .flat_map(|step| step.sources)
        .filter_map(Operand::register)
        .for_each(|register| readers[register] += 1);
    readers
}

/// `read` has every global that any routine reads.
fn remove_unread(routine: &mut Routine, read: &HashSet<Operand>) {
    let (mut readers, mut kept) = (readers(routine), Vec::new());
    while let Some(step) = routine.steps.pop() {
        let is_unread = match step.destination {
            Some(global @ Operand::Global(_)) => !read.contains(&global),
            destination => destination.and_then(Operand::register).is_some_and(|register| readers[register] == 0),
        };
        if step.is_pure() && is_unread {
            step.sources.into_iter().filter_map(Operand::register).for_each(|register| readers[register] -= 1);
        } else {
            kept.push(step);
        }
    }
    routine.steps.extend(kept.into_iter().rev());
}

/// `t = a + b; x = t` becomes `x = a + b`, if nothing else reads `t`.
fn join_moves(routine: &mut Routine) {
    let (readers, mut joined): (Vec<usize>, Vec<Step>) = (readers(routine), Vec::new());
    for step in std::mem::take(&mut routine.steps) {
        let is_sole_reader =
            step.action == Action::Move && step.sources[0].register().is_some_and(|register| readers[register] == 1);
        match joined
            .last_mut()
            .filter(|last| is_sole_reader && last.is_pure() && last.destination == Some(step.sources[0]))
        {
            Some(last) if matches!(step.sources[0], Operand::Temporary(_)) => last.destination = step.destination,
            _ => joined.push(step),
        }
    }
    routine.steps = joined;
}

/// Drops unused labels, what follows a jump, and a jump to the next step. Turns a branch over a jump round.
fn straighten(routine: &mut Routine) {
    let mut uses: HashMap<Label, usize> = HashMap::new();
    routine.steps.iter().filter_map(Step::target).for_each(|label| *uses.entry(label).or_default() += 1);
    let mut straight: Vec<Step> = Vec::new();
    for step in std::mem::take(&mut routine.steps) {
        let last = straight.last().map(|last| last.action);
        match step.action {
            Action::Label(label) if uses.contains_key(&label) => {
                match straight[..] {
                    [.., ref last]
                        if matches!(last.action, Action::Jump(_) | Action::Branch(..))
                            && last.target() == Some(label) =>
                    {
                        straight.truncate(straight.len() - 1)
                    }
                    [.., ref mut branch, Step { action: Action::Jump(far), .. }] => {
                        if let Action::Branch(opcode, over) = branch.action
                            && over == label
                        {
                            branch.action = Action::Branch(opcode.opposite(), far);
                            straight.pop();
                        }
                    }
                    _ => {}
                }
                straight.push(step);
            }
            Action::Label(_) => {}
            _ if matches!(last, Some(Action::Jump(_) | Action::Return | Action::Halt(_))) => {}
            _ => straight.push(step),
        }
    }
    routine.steps = straight;
}
