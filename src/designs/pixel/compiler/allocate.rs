//! Gives out the registers.
//!
//! Each routine has registers of its own, above those of every routine that it calls, so only a call that
//! could come back to its caller has to save any. What is left goes to the busiest globals and constants.

use super::ir::{Action, Block, Operand, Program, Routine, machine};
use super::parse::MAX_PARAMETERS;
use crate::designs::pixel::isa::REGISTERS;
use crate::support::diagnostic::Diagnostic;
use std::collections::{BTreeMap, BTreeSet, HashMap};

const FIRST_FREE: usize = machine::FIRST_ARGUMENT as usize + MAX_PARAMETERS;
/// How many times more a step in a loop counts.
const LOOP_WEIGHT: u64 = 8;
const MAX_ROUTINES: usize = 1000;

pub struct Places {
    pub routines: Vec<RoutinePlaces>,
    /// The globals and constants that have a register.
    pub pooled: BTreeMap<Operand, u16>,
    /// Every other global, with the array of one word that holds it.
    pub spilled: BTreeMap<Operand, Operand>,
}

#[derive(Default)]
pub struct RoutinePlaces {
    /// For each of its own registers.
    pub registers: Vec<u16>,
    /// For each call that may come back into it, by step, the registers that must outlast it.
    pub saved: HashMap<usize, Vec<u16>>,
}

/// The first and last step of each register's life. One that enters a loop lives through all of it.
fn lives(routine: &Routine) -> Vec<Option<(usize, usize)>> {
    let mut lives: Vec<Option<(usize, usize)>> = vec![None; routine.registers];
    for (index, step) in routine.steps.iter().enumerate() {
        step.operands()
            .filter_map(Operand::register)
            .for_each(|register| lives[register].get_or_insert((index, index)).1 = index);
    }
    for repeated in routine.loops() {
        for (first, last) in lives.iter_mut().flatten() {
            *last = if *first < *repeated.start() && repeated.contains(last) { *repeated.end() } else { *last };
        }
    }
    lives
}

/// Numbers the registers from 0, so that two that live at once differ. Gives how many that takes.
fn linear_scan(lives: &[Option<(usize, usize)>], numbers: &mut [u16]) -> usize {
    let mut order: Vec<(usize, usize, usize)> = lives
        .iter()
        .enumerate()
        .filter_map(|(register, life)| life.map(|(first, last)| (first, last, register)))
        .collect();
    order.sort_unstable();
    let mut busy_until: Vec<usize> = Vec::new();
    for (first, last, register) in order {
        let number = busy_until.iter().position(|&until| until < first).unwrap_or(busy_until.len()).min(REGISTERS);
        busy_until.resize(busy_until.len().max(number + 1), 0);
        (busy_until[number], numbers[register]) = (last, number as u16);
    }
    busy_until.len()
}

/// For each routine, those that each of its calls may enter directly, by step.
fn callees(program: &Program) -> Vec<BTreeMap<usize, Vec<usize>>> {
    let routine_of = |operand: Operand| {
        program.routines.iter().position(|routine| routine.function.map(Operand::Function) == Some(operand))
    };
    let in_steps = program.steps().filter(|step| step.action != Action::Call).flat_map(|step| step.sources);
    let values = in_steps.chain(program.blocks.iter().flat_map(|block| block.words.iter().copied()));
    let passed_round: BTreeSet<usize> =
        values.filter(|value| matches!(value, Operand::Function(_))).filter_map(routine_of).collect();
    let calls = |routine: &Routine| {
        let calls = routine.steps.iter().enumerate().filter(|(_, step)| step.action == Action::Call);
        calls
            .map(|(index, step)| {
                (
                    index,
                    routine_of(step.sources[0])
                        .map_or_else(|| passed_round.iter().copied().collect(), |only| vec![only]),
                )
            })
            .collect()
    };
    program.routines.iter().map(calls).collect()
}

pub fn allocate(program: &mut Program) -> Result<Places, Diagnostic> {
    let too_many = || {
        Diagnostic::error("this effect has too many variables and functions in use at once")
            .help("keep some of them in arrays")
    };
    if program.routines.len() > MAX_ROUTINES {
        return Err(too_many());
    }
    let callees = callees(program);
    let direct: Vec<BTreeSet<usize>> =
        callees.iter().map(|calls| calls.values().flatten().copied().collect()).collect();
    let reach = |start: usize| {
        let (mut reached, mut pending) = (vec![false; direct.len()], vec![start]);
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut reached[next], true) {
                pending.extend(direct[next].iter().filter(|&&callee| !reached[callee]));
            }
        }
        reached
    };
    let reaches: Vec<Vec<bool>> = (0..direct.len()).map(reach).collect();
    let mut order: Vec<usize> = (0..direct.len()).collect();
    order.sort_by_cached_key(|&routine| reaches[routine].iter().filter(|&&reached| reached).count());
    let mut ends = vec![FIRST_FREE; direct.len()];
    let mut routines: Vec<RoutinePlaces> = direct.iter().map(|_| RoutinePlaces::default()).collect();
    for own in order {
        let below = (0..direct.len()).filter(|&other| reaches[own][other] && !reaches[other][own]);
        let (base, lives) =
            (below.map(|other| ends[other]).fold(FIRST_FREE, usize::max), lives(&program.routines[own]));
        let mut registers = vec![0; lives.len()];
        ends[own] = base + linear_scan(&lives, &mut registers);
        if ends[own] > REGISTERS {
            return Err(too_many());
        }
        registers.iter_mut().for_each(|register| *register += base as u16);
        let alive_across = |step: usize| {
            let alive = lives
                .iter()
                .zip(&registers)
                .filter(|(life, _)| life.is_some_and(|(first, last)| first < step && step < last));
            alive.map(|(_, &register)| register).collect()
        };
        let returning = callees[own].iter().filter(|(_, entered)| entered.iter().any(|&callee| reaches[callee][own]));
        routines[own].saved = returning.map(|(&step, _)| (step, alive_across(step))).collect();
        routines[own].registers = registers;
    }
    let (pooled, spilled) = share_out(program, ends.into_iter().fold(FIRST_FREE, usize::max));
    Ok(Places { routines, pooled, spilled })
}

fn share_out(program: &mut Program, first: usize) -> (BTreeMap<Operand, u16>, BTreeMap<Operand, Operand>) {
    let mut weights: BTreeMap<Operand, u64> = BTreeMap::new();
    for routine in &program.routines {
        let mut depths = vec![u32::from(routine.function.is_some()) * 2; routine.steps.len()];
        routine.loops().into_iter().for_each(|repeated| depths[repeated].iter_mut().for_each(|depth| *depth += 1));
        for (step, depth) in routine.steps.iter().zip(depths) {
            let is_direct_call = step.action == Action::Call && matches!(step.sources[0], Operand::Function(_));
            let shared =
                step.operands().filter(|operand| operand.is_constant() || matches!(operand, Operand::Global(_)));
            for operand in shared.filter(|&operand| operand != Operand::Number(0) && !is_direct_call) {
                *weights.entry(operand).or_default() += LOOP_WEIGHT.pow(depth.min(8));
            }
        }
    }
    let mut ranked: Vec<Operand> = weights
        .iter()
        .filter(|(operand, weight)| !operand.is_constant() || **weight > 1)
        .map(|(&operand, _)| operand)
        .collect();
    ranked.sort_by_key(|operand| std::cmp::Reverse(weights[operand]));
    let pooled: BTreeMap<Operand, u16> = ranked.iter().copied().zip(first as u16..REGISTERS as u16).collect();
    let mut spilled = BTreeMap::new();
    for global in ranked.into_iter().filter(|operand| !operand.is_constant() && !pooled.contains_key(operand)) {
        spilled.insert(global, Operand::Array(program.blocks.len()));
        program.blocks.push(Block { length: 1, words: Vec::new(), span: None });
    }
    (pooled, spilled)
}
