//! Keeps what depends only on an LED's place in tables, from frame to frame, in the memory that a show leaves free.
//!
//! Such work may also use *steady* values, which seldom change: those of controls, and of transforms that are made of them.
//! That is only a guess, on which nothing depends but speed. Each frame compares them with those that the tables were filled
//! for, and fills the tables again if any differs.
//!
//! Needs: what [`licm`](super::licm) needs, with that done. Keeps: that, and the shape of loops.

use super::licm::{Licm, led_loop};
use super::purity::Purity;
use crate::designs::pixel::compiler::ir::{Axis, Inst, Label, Op, Operand, Program, Routine};
use crate::designs::pixel::isa::{Fixed, ONE, Opcode};
use std::collections::{BTreeSet, HashMap, HashSet};

const ZERO: Operand = Operand::Number(0);
/// What an LED pays for each table, and the least that a table must save it.
const TABLE_CYCLES: u32 = 2;
const LEAST_SAVING: u32 = 5;
const MAX_TABLES: usize = 12;
/// With fewer, the comparing in each frame costs more than it saves.
const MIN_LEDS: usize = 16;
/// An instruction seldom takes more words than this, with its constants.
const WORDS_PER_INST: usize = 2;

pub fn cache_places(program: &mut Program) {
    let (purity, mut spare_words) = (Purity::of(program), program.spare_words.saturating_sub(used_words(program)));
    let mut routines = std::mem::take(&mut program.routines);
    for routine in &mut routines {
        let (Some(whole), Some((index, count))) = (led_loop(routine), routine.leds) else { continue };
        if count < MIN_LEDS
            || count > spare_words
            || routine.insts[whole.clone()].iter().all(|inst| inst.destination != Some(index))
        {
            continue;
        }
        let steady = steady_values(program, routine, *whole.start());
        let licm = Licm::new(routine, &program.arrays, &purity, whole.clone()).holding(index).across_frames(&steady);
        let work = PlaceWork::new(licm.classify(&routine.insts[whole.clone()]), index, routine.columns.is_some());
        let cached = work.costliest((spare_words / count).min(MAX_TABLES));
        if cached.is_empty() {
            continue;
        }
        spare_words -= cached.len() * count;
        let tables: Vec<(Operand, Operand)> =
            cached.iter().map(|&value| (value, Operand::Array(program.add_array(count, None)))).collect();
        let filling = work.filling(&cached);
        let refill = guarded(
            fill_loop(&filling, &tables, (index, count), program, routine),
            &inputs(&filling, index, &purity),
            program,
            routine,
        );
        routine.insts.splice(whole, refill.into_iter().chain(work.loading(&tables, index)));
    }
    program.routines = routines;
}

/// No fewer than the program has so far.
fn used_words(program: &Program) -> usize {
    let arrays: HashSet<Operand> = program.values().collect();
    let length = |operand: Operand| if let Operand::Array(id) = operand { program.arrays[id].length } else { 0 };
    arrays.into_iter().map(length).sum::<usize>() + WORDS_PER_INST * program.insts().count()
}

/// The steady globals, and the registers that are made of those before the loop.
fn steady_values(program: &Program, routine: &Routine, loop_start: usize) -> HashSet<Operand> {
    let globals = (0..program.globals.len()).filter(|id| !program.unsteady.contains(id)).map(Operand::Global);
    let (mut steady, assignments): (HashSet<Operand>, _) = (globals.collect(), routine.assignments());
    for inst in routine.insts[..loop_start].iter().filter(|inst| inst.is_pure() && inst.op != Op::Compute(Opcode::Load))
    {
        if inst.sources.iter().all(|source| source.is_constant() || steady.contains(source)) {
            steady
                .extend(inst.destination.filter(|written| written.register().is_some_and(|own| assignments[own] == 1)));
        }
    }
    steady
}

/// Some of the loop's instructions that belong together.
struct Run {
    insts: Vec<Inst>,
    /// It depends on nothing but the LED's index and steady values.
    is_of_place: bool,
    /// What it costs an LED, which is nothing if a row or a column can share it.
    cycles: u32,
}

impl Run {
    fn results(&self) -> impl Iterator<Item = Operand> {
        self.insts.iter().filter_map(|inst| inst.destination).filter(|written| written.register().is_some())
    }

    fn sources(&self) -> impl Iterator<Item = Operand> {
        self.insts.iter().flat_map(|inst| inst.sources)
    }
}

/// The loop over the LEDs.
struct PlaceWork {
    runs: Vec<Run>,
    /// For each value that depends only on the place, the run that makes it.
    makers: HashMap<Operand, usize>,
    /// For each run, those of such values that it reads and does not make.
    reads: Vec<Vec<Operand>>,
}

impl PlaceWork {
    fn new(classified: Vec<(Vec<Inst>, bool)>, index: Operand, shares_columns: bool) -> PlaceWork {
        // For each value: the axis that is all of the place that it depends on, if there is one.
        let mut axes: HashMap<Operand, Option<Axis>> = HashMap::from([(index, None)]);
        let mut work = PlaceWork { runs: Vec::new(), makers: HashMap::new(), reads: Vec::new() };
        for (insts, is_of_place) in classified {
            let mut run = Run { cycles: 0, insts, is_of_place };
            work.reads.push(run.sources().filter(|source| work.makers.contains_key(source)).collect());
            if is_of_place {
                let mut read = run.sources().filter_map(|source| axes.get(&source).copied());
                let first = read.next().flatten();
                let axis = match run.insts[0].op {
                    Op::Coordinate(axis) => Some(axis),
                    _ => first.filter(|_| read.all(|other| other == first)),
                };
                drop(read);
                if axis != Some(Axis::Slow) && (axis != Some(Axis::Fast) || !shares_columns) {
                    run.cycles = run.insts.iter().map(Inst::cycles).sum();
                }
                axes.extend(run.results().map(|result| (result, axis)));
                work.makers.extend(run.results().map(|result| (result, work.runs.len())));
            }
            work.runs.push(run);
        }
        work
    }

    /// For each run: whether it is needed, beside those that are to begin with, if these values come from tables.
    fn needed(&self, mut needed: Vec<bool>, cached: &[Operand]) -> Vec<bool> {
        for number in (0..self.runs.len()).rev() {
            if needed[number] {
                let computed = self.reads[number].iter().filter(|value| !cached.contains(value));
                computed.for_each(|value| needed[self.makers[value]] = true);
            }
        }
        needed
    }

    fn needed_for_each_led(&self, cached: &[Operand]) -> Vec<bool> {
        self.needed(self.runs.iter().map(|run| !run.is_of_place).collect(), cached)
    }

    fn cycles_with(&self, cached: &[Operand]) -> u32 {
        let needed = self.runs.iter().zip(self.needed_for_each_led(cached)).filter(|(_, is_needed)| *is_needed);
        needed.map(|(run, _)| run.cycles).sum::<u32>() + TABLE_CYCLES * cached.len() as u32
    }

    /// The values whose tables save the most, each given those before it.
    fn costliest(&self, most: usize) -> Vec<Operand> {
        let is_per_led = |value: &Operand| self.runs[self.makers[value]].cycles > 0;
        let candidates: BTreeSet<Operand> = self.reads.iter().flatten().copied().filter(is_per_led).collect();
        let mut cached = Vec::new();
        while cached.len() < most {
            let cycles = |value: Operand| (self.cycles_with(&[&cached[..], &[value]].concat()), value);
            match candidates.iter().copied().map(cycles).min() {
                Some((cycles, value)) if cycles + LEAST_SAVING <= self.cycles_with(&cached) => cached.push(value),
                _ => break,
            }
        }
        cached
    }

    /// The instructions that make these values.
    fn filling(&self, cached: &[Operand]) -> Vec<Inst> {
        let makes = |run: &Run| run.is_of_place && run.results().any(|result| cached.contains(&result));
        let needed = self.needed(self.runs.iter().map(makes).collect(), &[]);
        self.runs
            .iter()
            .zip(needed)
            .filter(|(_, is_needed)| *is_needed)
            .flat_map(|(run, _)| run.insts.clone())
            .collect()
    }

    /// The loop, with a load in place of the work on each value that has a table.
    fn loading(&self, tables: &[(Operand, Operand)], index: Operand) -> Vec<Inst> {
        let cached: Vec<Operand> = tables.iter().map(|&(value, _)| value).collect();
        let mut insts = Vec::new();
        for (number, (run, is_needed)) in self.runs.iter().zip(self.needed_for_each_led(&cached)).enumerate() {
            if is_needed {
                insts.extend_from_slice(&run.insts);
                continue;
            }
            for &(value, table) in tables.iter().filter(|(value, _)| self.makers[value] == number) {
                let load = Inst::new(Op::Compute(Opcode::Load), Some(value), [table, index]);
                insts.push(Inst { span: run.insts[0].span.clone(), ..load });
            }
        }
        insts
    }
}

/// All that these instructions depend on, but for the index and constants.
fn inputs(filling: &[Inst], index: Operand, purity: &Purity) -> BTreeSet<Operand> {
    let made: HashSet<Operand> = filling.iter().filter_map(|inst| inst.destination).chain([index]).collect();
    let by_calls = filling.iter().filter_map(|inst| purity.pure(inst)).flat_map(|reads| reads.globals.iter().copied());
    let read = filling.iter().flat_map(|inst| inst.sources).chain(by_calls);
    read.filter(|source| !source.is_constant() && !made.contains(source) && !matches!(source, Operand::Machine(_)))
        .collect()
}

/// A loop that stores each value in its table, with registers and labels of its own.
fn fill_loop(
    filling: &[Inst],
    tables: &[(Operand, Operand)],
    (index, count): (Operand, usize),
    program: &mut Program,
    routine: &mut Routine,
) -> Vec<Inst> {
    let written = filling.iter().filter_map(|inst| inst.destination).filter(|written| written.register().is_some());
    let written: BTreeSet<Operand> = written.chain([index]).collect();
    let registers: HashMap<Operand, Operand> = written.into_iter().map(|old| (old, routine.new_register())).collect();
    let renamed = |operand: Operand| registers.get(&operand).copied().unwrap_or(operand);
    let (counter, address, top) = (renamed(index), routine.new_register(), program.new_label());
    let mut labels: HashMap<Label, Label> = HashMap::new();

    let mut insts = vec![Inst::new(Op::Move, Some(counter), [ZERO; 2]), Inst::new(Op::Label(top), None, [ZERO; 2])];
    for inst in filling {
        let mut copy =
            Inst { destination: inst.destination.map(renamed), sources: inst.sources.map(renamed), ..inst.clone() };
        if let Op::Label(label) | Op::Jump(label) | Op::Branch(_, label) = &mut copy.op {
            let is_rare = program.rare_skips.contains(label);
            *label = *labels.entry(*label).or_insert_with(|| program.new_label());
            program.rare_skips.extend(is_rare.then_some(*label));
        }
        insts.push(copy);
    }
    for &(value, table) in tables {
        insts.push(Inst::new(Op::Compute(Opcode::Address), Some(address), [table, counter]));
        insts.push(Inst::new(Op::Compute(Opcode::Store), None, [address, renamed(value)]));
    }
    insts.push(Inst::new(Op::Compute(Opcode::Add), Some(counter), [counter, Operand::Number(ONE)]));
    insts.push(Inst::new(Op::Branch(Opcode::BranchLess, top), None, [counter, Operand::Number(count as Fixed * ONE)]));
    insts
}

/// Runs `fill` in the first frame, and in each in which one of `inputs` has changed.
fn guarded(fill: Vec<Inst>, inputs: &BTreeSet<Operand>, program: &mut Program, routine: &mut Routine) -> Vec<Inst> {
    let (changes, difference, is_current) = (routine.new_register(), routine.new_register(), program.new_label());
    let mut insts = vec![Inst::new(Op::Move, Some(changes), [ZERO; 2])];
    // A global begins at 0, so the constant differs from its copy in the first frame.
    for &input in [Operand::Number(ONE)].iter().chain(inputs) {
        let copy = Operand::Global(program.globals.len());
        program.unsteady.insert(program.globals.len());
        program.globals.push("cached".to_owned());
        insts.push(Inst::new(Op::Compute(Opcode::Xor), Some(difference), [input, copy]));
        insts.push(Inst::new(Op::Compute(Opcode::Or), Some(changes), [changes, difference]));
        insts.push(Inst::new(Op::Move, Some(copy), [input, ZERO]));
    }
    insts.push(Inst::new(Op::Branch(Opcode::BranchEqual, is_current), None, [changes, ZERO]));
    insts.extend(fill);
    insts.push(Inst::new(Op::Label(is_current), None, [ZERO; 2]));
    insts
}
