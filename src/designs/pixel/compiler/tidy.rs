//! Removes the steps that do nothing, or that nothing reaches.

use super::ir::{Action, Label, MAP_READER, Operand, Program, Routine, SCHEDULE, Step};
use std::collections::{HashMap, HashSet};

/// Each round can open the way for another, but few programs gain after this many.
const ROUNDS: usize = 4;

/// Removes only what is unused, and leaves each value in a register of its own.
pub fn prune(program: &mut Program) {
    let read: HashSet<Operand> =
        program.steps().flat_map(|step| step.sources).filter(|source| matches!(source, Operand::Global(_))).collect();
    for routine in &mut program.routines {
        remove_overwritten(routine);
        remove_unread(routine, &read);
    }
}

pub fn tidy(program: &mut Program) {
    for _ in 0..ROUNDS {
        prune(program);
        for routine in &mut program.routines {
            join_moves(routine);
            join_labels(routine);
            straighten(routine);
            assign_first(routine);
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

/// `read` has every global that any routine reads.
fn remove_unread(routine: &mut Routine, read: &HashSet<Operand>) {
    let (mut readers, mut kept) = (routine.readers(), Vec::new());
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

/// Drops a value that is replaced before anything can read it.
fn remove_overwritten(routine: &mut Routine) {
    let (mut overwritten, mut kept): (HashSet<Operand>, Vec<Step>) = Default::default();
    while let Some(step) = routine.steps.pop() {
        if step.target().is_some() || matches!(step.action, Action::Call | Action::Return) {
            overwritten = HashSet::new();
        }
        if step.destination.is_some_and(|written| !overwritten.insert(written)) && step.is_pure() {
            continue;
        }
        step.sources.iter().for_each(|source| _ = overwritten.remove(source));
        kept.push(step);
    }
    routine.steps.extend(kept.into_iter().rev());
}

/// Of labels that stand together, only the last is gone to.
fn join_labels(routine: &mut Routine) {
    let mut last: HashMap<Label, Label> = HashMap::new();
    for pair in routine.steps.windows(2).rev() {
        if let [Action::Label(label), Action::Label(next)] = [pair[0].action, pair[1].action] {
            last.insert(label, last.get(&next).copied().unwrap_or(next));
        }
    }
    for step in &mut routine.steps {
        if let Action::Jump(label) | Action::Branch(_, label) = &mut step.action {
            *label = last.get(label).copied().unwrap_or(*label);
        }
    }
}

/// `if (c) x = a; else x = b` becomes `x = b; if (c) x = a`, which saves a jump, where `b` is a plain value.
fn assign_first(routine: &mut Routine) {
    let (uses, mut index) = (routine.arrivals(), 0);
    while let Some([branch, one, jump, label, other, end]) =
        routine.steps.get(index..).and_then(|rest| rest.first_chunk()).cloned()
    {
        if let (Action::Branch(opcode, skip), Action::Jump(join)) = (branch.action, jump.action)
            && [label.action, end.action] == [skip, join].map(Action::Label)
            && uses[&skip] == 1
            && one.is_pure()
            && other.is_pure()
            && one.destination == other.destination
            && ![&branch, &one, &other]
                .iter()
                .flat_map(|step| step.sources)
                .any(|source| Some(source) == one.destination)
            && let Some((first, opcode, second)) = [(&other, opcode, &one), (&one, opcode.opposite(), &other)]
                .into_iter()
                .find(|(first, ..)| first.action == Action::Move)
        {
            // The label that nothing goes to any more keeps the length, and the next round drops it.
            let branch = Step { action: Action::Branch(opcode, join), ..branch };
            routine.steps[index..][..5].clone_from_slice(&[
                first.clone(),
                branch,
                second.clone(),
                label.clone(),
                label,
            ]);
        }
        index += 1;
    }
}

/// `t = a + b; x = t` becomes `x = a + b`, if nothing else reads `t`.
fn join_moves(routine: &mut Routine) {
    let (readers, mut joined): (Vec<usize>, Vec<Step>) = (routine.readers(), Vec::new());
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
    let uses = routine.arrivals();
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
