//! Basic blocks, and where each virtual register is live.

use super::{Label, Op, Operand, Routine};
use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};

/// A point in a routine. Each instruction has three, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Before,
    Read,
    Write,
}

pub type Point = (usize, Phase);

/// The runs of instructions that are entered only at their start, and left only at their end.
pub fn basic_blocks(routine: &Routine) -> Vec<Range<usize>> {
    let (mut blocks, mut start) = (Vec::new(), 0);
    for (index, inst) in routine.insts.iter().enumerate() {
        let next_is_label = routine.insts.get(index + 1).is_none_or(|next| matches!(next.op, Op::Label(_)));
        if next_is_label || inst.target().is_some() || inst.is_terminator() {
            blocks.push(start..index + 1);
            start = index + 1;
        }
    }
    blocks
}

fn predecessors(routine: &Routine, blocks: &[Range<usize>]) -> Vec<Vec<usize>> {
    let mut labelled: HashMap<Label, usize> = HashMap::new();
    for (number, block) in blocks.iter().enumerate() {
        if let Op::Label(label) = routine.insts[block.start].op {
            labelled.insert(label, number);
        }
    }
    let mut predecessors = vec![Vec::new(); blocks.len()];
    for (number, block) in blocks.iter().enumerate() {
        let last = &routine.insts[block.end - 1];
        if let Some(label) = last.target() {
            predecessors[labelled[&label]].push(number);
        }
        if !last.is_terminator() && number + 1 < blocks.len() {
            predecessors[number + 1].push(number);
        }
    }
    predecessors
}

/// For each virtual register, its first and last live point. One that may be read before it is written is live from
/// `(0, Phase::Before)`.
///
/// It walks back from each read to the writes, so the time is in proportion to the size of the live ranges.
pub fn live_intervals(routine: &Routine) -> Vec<Option<RangeInclusive<Point>>> {
    let blocks = basic_blocks(routine);
    let predecessors = predecessors(routine, &blocks);
    let mut intervals: Vec<Option<RangeInclusive<Point>>> = vec![None; routine.registers];
    let mut extend = |register: usize, point: Point| {
        let (first, last) = intervals[register].take().map_or((point, point), RangeInclusive::into_inner);
        intervals[register] = Some(first.min(point)..=last.max(point));
    };
    // For each register: the blocks that write it, and those that read it before that.
    let mut writers: Vec<Vec<usize>> = vec![Vec::new(); routine.registers];
    let mut early_readers = writers.clone();
    for (number, block) in blocks.iter().enumerate() {
        for index in block.clone() {
            let inst = &routine.insts[index];
            for register in inst.sources.into_iter().filter_map(Operand::register) {
                extend(register, (index, Phase::Read));
                if writers[register].last() != Some(&number) {
                    early_readers[register].push(number);
                }
            }
            if let Some(register) = inst.destination.and_then(Operand::register) {
                extend(register, (index, Phase::Write));
                writers[register].push(number);
            }
        }
    }
    // Each holds the last register for which that was so.
    let (mut is_written, mut is_live_in) = (vec![None; blocks.len()], vec![None; blocks.len()]);
    for (register, (writers, mut pending)) in writers.into_iter().zip(early_readers).enumerate() {
        writers.into_iter().for_each(|number| is_written[number] = Some(register));
        while let Some(number) = pending.pop() {
            if is_live_in[number].replace(register) == Some(register) {
                continue;
            }
            extend(register, (blocks[number].start, Phase::Before));
            for &earlier in &predecessors[number] {
                extend(register, (blocks[earlier].end, Phase::Before));
                if is_written[earlier] != Some(register) {
                    pending.push(earlier);
                }
            }
        }
    }
    intervals
}
