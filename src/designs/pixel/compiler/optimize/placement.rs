//! Block placement: moves code that seldom runs out of the way, as a branch costs four cycles when it is taken and one
//! when it is not. For the same reason a loop is closed by a jump, which costs one, and left by a branch.
//!
//! Needs: any valid IR. Does not keep loops contiguous, so it runs after the passes that look for those.

use crate::designs::pixel::compiler::ir::{Inst, Label, Op, Operand, Program};
use std::collections::{HashMap, HashSet};

pub fn move_rare_code(program: &mut Program) {
    for routine in &mut program.routines {
        let insts = std::mem::take(&mut routine.insts);
        let insts = if program.is_eager { close_loops_by_jumps(insts, &mut program.label_count) } else { insts };
        routine.insts = place(insts, &program.rare_skips, &mut program.label_count);
    }
}

fn close_loops_by_jumps(insts: Vec<Inst>, label_count: &mut usize) -> Vec<Inst> {
    let (mut passed, mut closed) = (HashSet::new(), Vec::new());
    for inst in insts {
        match inst.op {
            Op::Branch(opcode, top) if passed.contains(&top) => {
                *label_count += 1;
                let mark = |op: Op| Inst { op, sources: [Operand::Number(0); 2], ..inst.clone() };
                let leaving = Inst { op: Op::Branch(opcode.opposite(), *label_count), ..inst.clone() };
                closed.extend([leaving, mark(Op::Jump(top)), mark(Op::Label(*label_count))]);
            }
            Op::Label(label) => {
                passed.insert(label);
                closed.push(inst);
            }
            _ => closed.push(inst),
        }
    }
    closed
}

/// `rare_skips` are the labels of branches that are nearly always taken. What such a branch skips goes behind the next
/// jump, so that it stays within a branch's reach.
fn place(insts: Vec<Inst>, rare_skips: &HashSet<Label>, label_count: &mut usize) -> Vec<Inst> {
    let label_at =
        |(index, inst): (usize, &Inst)| if let Op::Label(label) = inst.op { Some((label, index)) } else { None };
    let positions: HashMap<Label, usize> = insts.iter().enumerate().filter_map(label_at).collect();
    let (mut placed, mut deferred, mut index): (Vec<Inst>, Vec<Inst>, usize) = Default::default();
    while let Some(inst) = insts.get(index) {
        index += 1;
        let skipped = match inst.op {
            Op::Branch(opcode, label) if positions.get(&label).is_some_and(|&position| position > index) => {
                Some((opcode, label, &insts[index..positions[&label]]))
            }
            _ => None,
        };
        let only_halts = |code: &[Inst]| matches!(code, [Inst { op: Op::Halt(_), .. }]);
        let Some((opcode, label, code)) =
            skipped.filter(|(_, label, code)| rare_skips.contains(label) || only_halts(code))
        else {
            placed.push(inst.clone());
            if inst.is_terminator() {
                placed.append(&mut deferred);
            }
            continue;
        };
        *label_count += 1;
        let mark = |op: Op| Inst { op, sources: [Operand::Number(0); 2], ..inst.clone() };
        placed.push(Inst { op: Op::Branch(opcode.opposite(), *label_count), ..inst.clone() });
        deferred.push(mark(Op::Label(*label_count)));
        let back = (!code.last().is_some_and(Inst::is_terminator)).then(|| mark(Op::Jump(label)));
        deferred.extend(place(code.iter().cloned().chain(back).collect(), rare_skips, label_count));
        index += code.len();
    }
    placed.append(&mut deferred);
    placed
}
