//! Instruction scheduling: orders each basic block so that other work fills the cycles in which a result is awaited.
//!
//! It also splits each division and root into a start and a collect, between which other work can go.
//!
//! Needs: any valid IR. Keeps: the control flow, and the order of calls, stores, colours and I/O. After it, a unit's
//! start and its collect are in one block, with no call and no other use of that unit between them.

use crate::designs::pixel::compiler::ir::{Inst, Op, Operand, Program};
use crate::designs::pixel::isa::{FRACTION_CYCLES, Opcode, ROOT_CYCLES, Unit};
use std::cmp::Reverse;
use std::collections::HashMap;

/// A longer block is scheduled in pieces, so that the time is in proportion to the program.
const MAX_REGION: usize = 200;
/// What the divider takes for the whole part of a typical quotient.
const WHOLE_PART_CYCLES: u32 = 6;

pub fn schedule(program: &mut Program) {
    for routine in &mut program.routines {
        let insts = std::mem::take(&mut routine.insts);
        for block in insts.split_inclusive(ends_region) {
            for region in block.chunks(MAX_REGION) {
                routine.insts.extend(list_schedule(region.iter().flat_map(split).collect()));
            }
        }
    }
}

/// Nothing is moved past it.
fn ends_region(inst: &Inst) -> bool {
    matches!(inst.op, Op::Label(_) | Op::Call) || inst.target().is_some() || inst.is_terminator()
}

fn split(inst: &Inst) -> Vec<Inst> {
    let Op::Compute(opcode) = inst.op else { return vec![inst.clone()] };
    let Some(unit) = opcode.unit() else { return vec![inst.clone()] };
    let start = Inst { op: Op::Start(opcode), destination: None, ..inst.clone() };
    vec![start, Inst { op: Op::Collect(unit), sources: [Operand::Number(0); 2], ..inst.clone() }]
}

/// The cycles from its start until the next instruction's.
fn occupancy(inst: &Inst) -> u32 {
    if let Op::Compute(opcode) = inst.op { opcode.cycles() } else { 1 }
}

/// The cycles from its start until that of an instruction that needs its result.
fn latency(inst: &Inst) -> u32 {
    match inst.op {
        Op::Move => 1,
        Op::Compute(opcode) => opcode.cycles() + u32::from(!opcode.has_early_result()),
        Op::Start(Opcode::Root) => 1 + ROOT_CYCLES,
        Op::Start(Opcode::Remainder) => 1 + WHOLE_PART_CYCLES,
        Op::Start(_) => 1 + WHOLE_PART_CYCLES + FRACTION_CYCLES,
        _ => 2,
    }
}

/// What two instructions may conflict over.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Resource {
    Operand(Operand),
    Memory,
    /// The painter and the ports.
    Devices,
    Unit(Unit),
}

/// What it reads, and what it writes.
fn resources(inst: &Inst) -> (Vec<Resource>, Vec<Resource>) {
    let mut reads: Vec<Resource> =
        inst.sources.into_iter().filter(|source| !source.is_constant()).map(Resource::Operand).collect();
    let mut writes: Vec<Resource> = inst.destination.map(Resource::Operand).into_iter().collect();
    match inst.op {
        Op::Compute(Opcode::Load) => reads.push(Resource::Memory),
        Op::Compute(Opcode::Store) => writes.push(Resource::Memory),
        Op::Color(_) | Op::Input(_) | Op::Output(_) => writes.push(Resource::Devices),
        Op::Start(opcode) => writes.extend(opcode.unit().map(Resource::Unit)),
        Op::Collect(unit) => reads.push(Resource::Unit(unit)),
        _ => {}
    }
    (reads, writes)
}

/// For each instruction: the later ones that must follow it, each with the cycles that it should wait.
fn successors(insts: &[Inst]) -> Vec<Vec<(usize, u32)>> {
    let mut successors = vec![Vec::new(); insts.len()];
    // For each resource: its last writer, and its readers since.
    let mut users: HashMap<Resource, (Option<usize>, Vec<usize>)> = HashMap::new();
    for (index, inst) in insts.iter().enumerate() {
        let (reads, writes) = resources(inst);
        for resource in reads {
            let (writer, readers) = users.entry(resource).or_default();
            if let Some(writer) = *writer {
                let wait = if resource == Resource::Memory { occupancy } else { latency };
                successors[writer].push((index, wait(&insts[writer])));
            }
            readers.push(index);
        }
        for resource in writes {
            let (writer, readers) = users.insert(resource, (Some(index), Vec::new())).unwrap_or_default();
            for earlier in readers.into_iter().chain(writer).filter(|&earlier| earlier != index) {
                successors[earlier].push((index, occupancy(&insts[earlier])));
            }
        }
        if ends_region(inst) {
            (0..index).for_each(|earlier| successors[earlier].push((index, occupancy(&insts[earlier]))));
        }
    }
    successors
}

/// Of the instructions that can begin soonest, takes the one with the longest chain of work behind it.
fn list_schedule(insts: Vec<Inst>) -> Vec<Inst> {
    let successors = successors(&insts);
    let (mut heights, mut waiting_for) = (vec![0; insts.len()], vec![0; insts.len()]);
    for index in (0..insts.len()).rev() {
        // A result that leaves the block may be wanted at once, so a late one should not come last.
        let own = if insts[index].destination.is_some() { latency(&insts[index]) } else { 1 };
        heights[index] = successors[index].iter().map(|&(later, wait)| wait + heights[later]).fold(own, u32::max);
        successors[index].iter().for_each(|&(later, _)| waiting_for[later] += 1);
    }
    let mut ready: Vec<usize> = (0..insts.len()).filter(|&index| waiting_for[index] == 0).collect();
    let (mut earliest, mut cycle, mut ordered) = (vec![0; insts.len()], 0, Vec::new());
    while let Some(&chosen) =
        ready.iter().min_by_key(|&&index| (earliest[index].max(cycle), Reverse(heights[index]), index))
    {
        ready.retain(|&index| index != chosen);
        let start = earliest[chosen].max(cycle);
        cycle = start + occupancy(&insts[chosen]);
        for &(later, wait) in &successors[chosen] {
            earliest[later] = earliest[later].max(start + wait);
            waiting_for[later] -= 1;
            if waiting_for[later] == 0 {
                ready.push(later);
            }
        }
        ordered.push(insts[chosen].clone());
    }
    ordered
}

/// Only splits the divisions and roots, for comparing with.
pub fn leave_in_order(program: &mut Program) {
    for routine in &mut program.routines {
        routine.insts = routine.insts.iter().flat_map(split).collect();
    }
}
