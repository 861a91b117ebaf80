//! Small rewrites of neighbouring instructions: moves are coalesced, and jumps straightened.
//!
//! Needs: any valid IR. Does not keep a value in a register of its own, so it runs after the passes that rely on that.

use crate::designs::pixel::compiler::ir::{Inst, Label, Op, Operand, Program, Routine};
use std::collections::{HashMap, HashSet};

pub fn simplify(program: &mut Program) {
    for routine in &mut program.routines {
        coalesce_moves(routine);
        merge_labels(routine, &program.rare_skips);
        straighten(routine);
        assign_first(routine);
    }
}

/// Sends every jump to a run of labels to the last of them, so that the others become unused.
fn merge_labels(routine: &mut Routine, rare_skips: &HashSet<Label>) {
    let mut last: HashMap<Label, Label> = HashMap::new();
    for pair in routine.insts.windows(2).rev() {
        if let [Op::Label(label), Op::Label(next)] = [pair[0].op, pair[1].op] {
            // A label that marks rare code stays, so that no other branch is taken for one that skips that.
            if !rare_skips.contains(&label) && !rare_skips.contains(&next) {
                last.insert(label, last.get(&next).copied().unwrap_or(next));
            }
        }
    }
    for inst in &mut routine.insts {
        if let Op::Jump(label) | Op::Branch(_, label) = &mut inst.op {
            *label = last.get(label).copied().unwrap_or(*label);
        }
    }
}

/// `if (c) x = a; else x = b` becomes `x = b; if (c) x = a`, which saves a jump, where `b` is a plain value.
fn assign_first(routine: &mut Routine) {
    let (uses, insts) = (routine.label_uses(), std::mem::take(&mut routine.insts));
    let mut rest = &insts[..];
    while let Some((inst, following)) = rest.split_first() {
        if let [branch, one, jump, label, other, end, ..] = rest
            && let (Op::Branch(opcode, skip), Op::Jump(join)) = (branch.op, jump.op)
            && [label.op, end.op] == [skip, join].map(Op::Label)
            && uses[&skip] == 1
            && one.is_pure()
            && other.is_pure()
            && one.destination == other.destination
            && [branch, one, other].iter().flat_map(|inst| inst.sources).all(|source| Some(source) != one.destination)
            && let Some((first, opcode, second)) = [(other, opcode, one), (one, opcode.opposite(), other)]
                .into_iter()
                .find(|(first, ..)| first.op == Op::Move)
        {
            let branch = Inst { op: Op::Branch(opcode, join), ..branch.clone() };
            routine.insts.extend([first.clone(), branch, second.clone(), end.clone()]);
            rest = &rest[6..];
        } else {
            routine.insts.push(inst.clone());
            rest = following;
        }
    }
}

/// `t = a + b; x = t` becomes `x = a + b`, if nothing else reads `t`.
fn coalesce_moves(routine: &mut Routine) {
    let (readers, mut joined): (Vec<usize>, Vec<Inst>) = (routine.readers(), Vec::new());
    for inst in std::mem::take(&mut routine.insts) {
        let is_sole_reader =
            inst.op == Op::Move && inst.sources[0].register().is_some_and(|register| readers[register] == 1);
        match joined
            .last_mut()
            .filter(|last| is_sole_reader && last.is_pure() && last.destination == Some(inst.sources[0]))
        {
            Some(last) if matches!(inst.sources[0], Operand::Temporary(_)) => last.destination = inst.destination,
            _ => joined.push(inst),
        }
    }
    routine.insts = joined;
}

/// Drops unused labels, what follows a jump, and a jump to the next instruction. Turns a branch over a jump round.
fn straighten(routine: &mut Routine) {
    let uses = routine.label_uses();
    let mut straight: Vec<Inst> = Vec::new();
    for inst in std::mem::take(&mut routine.insts) {
        let Op::Label(label) = inst.op else {
            if !straight.last().is_some_and(Inst::is_terminator) {
                straight.push(inst);
            }
            continue;
        };
        if !uses.contains_key(&label) {
            continue;
        }
        // Other labels may stand between a jump and its own.
        let end = straight.iter().rposition(|earlier| !matches!(earlier.op, Op::Label(_))).map_or(0, |last| last + 1);
        let is_adjacent = end == straight.len();
        match straight[..end] {
            [.., Inst { op: Op::Jump(target) | Op::Branch(_, target), .. }] if target == label => {
                straight.remove(end - 1);
            }
            [.., Inst { op: Op::Branch(opcode, over), .. }, Inst { op: Op::Jump(far), .. }]
                if over == label && is_adjacent =>
            {
                straight[end - 2].op = Op::Branch(opcode.opposite(), far);
                straight.pop();
            }
            _ => {}
        }
        straight.push(inst);
    }
    routine.insts = straight;
}
