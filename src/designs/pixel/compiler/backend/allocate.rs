//! Register allocation.
//!
//! Linear scan packs each routine's virtual registers into a frame of slots. A routine's frame lies above those of
//! all that it calls, so only a recursive call has to save anything. The first slots are registers, and the rest spill
//! to memory. The registers that are left go to the busiest globals and constants; other globals spill too.
//!
//! Needs: verified IR. Changes nothing.

use super::call_graph::CallGraph;
use crate::designs::pixel::compiler::ir::liveness::{Phase, Point, live_intervals};
use crate::designs::pixel::compiler::ir::{Op, Operand, Program, Routine};
use crate::designs::pixel::isa::{MEMORY_WORDS, ONE};
use crate::support::diagnostic::Diagnostic;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::{Range, RangeInclusive};

/// However many locals there are, this many registers are kept for globals and constants, or half of a smaller set.
const MIN_POOLED: usize = 64;
/// How many times more an instruction in a loop counts, and the most loops that count.
const LOOP_WEIGHT: u64 = 8;
const MAX_LOOP_DEPTH: i32 = 8;
/// A function is taken to be called from this many loops: those over the frames and the LEDs.
const FUNCTION_DEPTH: i32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Register(u16),
    /// A word of the spill area.
    Memory(usize),
}

impl Location {
    /// The first slots are `registers`.
    fn of_slot(slot: usize, registers: &Range<usize>) -> Location {
        match slot.checked_sub(registers.len()) {
            Some(word) => Location::Memory(word),
            None => Location::Register((registers.start + slot) as u16),
        }
    }
}

pub struct Allocation {
    /// One for each routine.
    pub frames: Vec<Frame>,
    /// Every global, and the constants that have a register.
    pub pooled: BTreeMap<Operand, Location>,
    pub spilled_words: usize,
}

#[derive(Default)]
pub struct Frame {
    /// For each virtual register.
    pub locations: Vec<Location>,
    /// For each recursive call, by its index: what must outlast it.
    pub saved: HashMap<usize, Vec<Location>>,
}

/// A routine's virtual registers, packed into slots that count from 0.
#[derive(Default)]
struct Packing {
    slots: Vec<usize>,
    slot_count: usize,
    /// For each recursive call, the slots that are live across it.
    saved: HashMap<usize, Vec<usize>>,
}

/// Fails, with the index of a call, once saving slots would take more code than the memory holds.
fn linear_scan(routine: &Routine, is_recursive: impl Fn(usize) -> bool) -> Result<Packing, usize> {
    let intervals = live_intervals(routine).into_iter().enumerate();
    let mut waiting: Vec<(usize, RangeInclusive<Point>)> =
        intervals.filter_map(|(register, interval)| Some((register, interval?))).collect();
    waiting.sort_by_key(|(register, interval)| Reverse((*interval.start(), *register)));
    let mut packing = Packing { slots: vec![0; routine.registers], ..Packing::default() };
    // The slots in use, each with the end of its interval.
    let mut active: BTreeSet<(Point, usize)> = BTreeSet::new();
    let (mut free, mut saved_count): (BTreeSet<usize>, usize) = Default::default();
    for (index, inst) in routine.insts.iter().enumerate() {
        for phase in [Phase::Before, Phase::Read, Phase::Write] {
            while let Some(&(_, slot)) = active.first().filter(|(end, _)| *end < (index, phase)) {
                active.pop_first();
                free.insert(slot);
            }
            while let Some((register, interval)) = waiting.pop_if(|(_, interval)| *interval.start() == (index, phase)) {
                // A move needs no instruction if its destination takes its source's slot.
                let source = inst.sources[0].register().filter(|_| inst.op == Op::Move && phase == Phase::Write);
                let slot = source.and_then(|source| free.take(&packing.slots[source])).or_else(|| free.pop_first());
                let slot = slot.unwrap_or(packing.slot_count);
                (packing.slots[register], packing.slot_count) = (slot, packing.slot_count.max(slot + 1));
                active.insert((*interval.end(), slot));
            }
        }
        if is_recursive(index) {
            saved_count += active.len();
            if saved_count > MEMORY_WORDS {
                return Err(index);
            }
            packing.saved.insert(index, active.iter().map(|&(_, slot)| slot).collect());
        }
    }
    Ok(packing)
}

pub fn allocate(program: &Program, registers: &Range<usize>) -> Result<Allocation, Diagnostic> {
    let for_slots = registers.start..registers.end - MIN_POOLED.min(registers.len() / 2);
    let graph = CallGraph::of(program);
    let mut frames: Vec<Frame> = program.routines.iter().map(|_| Frame::default()).collect();
    // For each node of the graph: its component, and the first slot above its frame and those of all that it calls.
    let (mut component_of, mut ends) = (vec![None; graph.callees.len()], vec![0; graph.callees.len()]);
    for (component, nodes) in graph.components().into_iter().enumerate() {
        nodes.iter().for_each(|&node| component_of[node] = Some(component));
        let base = nodes.iter().flat_map(|&node| &graph.callees[node]).map(|&callee| ends[callee]).fold(0, usize::max);
        let mut end = base;
        for (node, routine) in nodes.iter().filter_map(|&node| Some((node, program.routines.get(node)?))) {
            let is_recursive = |index: usize| {
                graph.callee(&routine.insts[index]).is_some_and(|callee| component_of[callee] == Some(component))
            };
            let packing = linear_scan(routine, is_recursive).map_err(|index| {
                Diagnostic::error("this function keeps too many variables across calls that may come back to it")
                    .at(routine.insts[index].span.clone())
                    .help("keep some of them in arrays")
            })?;
            let locate =
                |slots: Vec<usize>| slots.into_iter().map(|slot| Location::of_slot(base + slot, &for_slots)).collect();
            let saved = packing.saved.into_iter().map(|(index, slots)| (index, locate(slots))).collect();
            frames[node] = Frame { locations: locate(packing.slots), saved };
            end = end.max(base + packing.slot_count);
        }
        nodes.iter().for_each(|&node| ends[node] = end);
    }

    let slot_count = ends.into_iter().fold(0, usize::max);
    let mut free_registers = registers.start + slot_count.min(for_slots.len())..registers.end;
    let (mut pooled, mut spilled_words) = (BTreeMap::new(), slot_count.saturating_sub(for_slots.len()));
    for operand in busiest_first(program) {
        if let Some(register) = free_registers.next() {
            pooled.insert(operand, Location::Register(register as u16));
        } else if !operand.is_constant() {
            pooled.insert(operand, Location::Memory(spilled_words));
            spilled_words += 1;
        }
    }
    Ok(Allocation { frames, pooled, spilled_words })
}

/// Every global, and each constant that is used more than once or in a loop.
fn busiest_first(program: &Program) -> Vec<Operand> {
    let mut weights: BTreeMap<Operand, u64> = BTreeMap::new();
    for routine in &program.routines {
        let mut depth_changes = vec![0; routine.insts.len() + 1];
        for repeated in routine.loops() {
            depth_changes[*repeated.start()] += 1;
            depth_changes[repeated.end() + 1] -= 1;
        }
        let mut depth = if routine.function.is_some() { FUNCTION_DEPTH } else { 0 };
        for (inst, change) in routine.insts.iter().zip(depth_changes) {
            depth += change;
            if inst.callee().is_some() {
                continue;
            }
            let shared =
                inst.operands().filter(|operand| operand.is_constant() || matches!(operand, Operand::Global(_)));
            for operand in shared.filter(|&operand| operand != Operand::Number(0)) {
                *weights.entry(operand).or_default() += LOOP_WEIGHT.pow(depth.min(MAX_LOOP_DEPTH) as u32);
            }
        }
    }
    weights.retain(|operand, weight| !operand.is_constant() || *weight > 1);
    let mut ranked: Vec<Operand> = weights.keys().copied().collect();
    ranked.sort_by_key(|&operand| Reverse(weights[&operand] * cycles_without_register(operand)));
    ranked
}

/// A constant of one half takes one instruction to make. Two halves, or a word of the spill area, take three cycles.
fn cycles_without_register(operand: Operand) -> u64 {
    if matches!(operand, Operand::Number(number) if number % ONE == 0 || (0..ONE).contains(&number)) { 1 } else { 3 }
}
