//! On a matrix, does work once for each row or column that depends on only that coordinate.
//!
//! Say that the wire runs along the rows. Then work on y alone is done as y changes. Work on x alone is done for every
//! column before the frame, and each LED loads its results from tables.
//!
//! Needs: what [`licm`](super::licm) needs, with that done. Keeps: the shape of loops. Leaves no [`Op::Coordinate`].

use super::licm::{Licm, led_loop};
use super::purity::Purity;
use crate::designs::pixel::compiler::ir::{Axis, Inst, Op, Operand, Program, Routine};
use crate::designs::pixel::isa::{Fixed, ONE, Opcode};
use std::collections::HashSet;

const ZERO: Operand = Operand::Number(0);
/// What each LED pays: to see whether its row is new; to find its column; and for each table.
const ROW_TEST_CYCLES: u32 = 1;
const COLUMN_CYCLES: u32 = 2;
const TABLE_CYCLES: u32 = 2;
/// The tables take no more of the memory than this.
const MAX_TABLE_WORDS: usize = 1024;

pub fn share_rows_and_columns(program: &mut Program) {
    let purity = Purity::of(program);
    let mut routines = std::mem::take(&mut program.routines);
    for routine in &mut routines {
        share(program, routine, &purity, Axis::Fast, tabulate_columns);
        share(program, routine, &purity, Axis::Slow, guard_rows);
    }
    program.routines = routines;
    for inst in program.routines.iter_mut().flat_map(|routine| &mut routine.insts) {
        if matches!(inst.op, Op::Coordinate(_)) {
            inst.op = Op::Move;
        }
    }
}

/// The loop over the LEDs, from where it has one of its coordinates.
struct Body {
    coordinate: Operand,
    /// Runs of instructions, each with whether it depends on nothing else that changes from LED to LED.
    runs: Vec<(Vec<Inst>, bool)>,
}

impl Body {
    fn insts(&self, shared: bool) -> impl Iterator<Item = &Inst> {
        self.runs.iter().filter(move |(_, is_shared)| *is_shared == shared).flat_map(|(run, _)| run)
    }

    fn shared_cycles(&self) -> u32 {
        self.insts(true).map(Inst::cycles).sum()
    }

    /// The registers that the shared work writes for the rest to read.
    fn results(&self) -> Vec<Operand> {
        let mut wanted: HashSet<Operand> = self.insts(false).flat_map(|inst| inst.sources).collect();
        let written = self.insts(true).filter_map(|inst| inst.destination);
        written.filter(|written| written.register().is_some() && wanted.remove(written)).collect()
    }
}

/// What goes before the loop, and what replaces its body. `None` if there is too little to gain.
type Rewrite = Option<(Vec<Inst>, Vec<Inst>)>;

type Rewriter = fn(&mut Program, &mut Routine, &Body) -> Rewrite;

fn share(program: &mut Program, routine: &mut Routine, purity: &Purity, axis: Axis, rewrite: Rewriter) {
    let Some(whole) = led_loop(routine) else { return };
    // The frame loop reads the LED's place before anything else, so the first is not a `mapPixels`'s.
    let first_block = routine.insts[whole.clone()].iter().skip(1).take_while(|inst| inst.is_pure());
    let Some(offset) = first_block.into_iter().position(|inst| inst.op == Op::Coordinate(axis)) else { return };
    let marker = whole.start() + 1 + offset;
    let (coordinate, rest) = (routine.insts[marker].destination.expect("it is pure"), marker + 1..=*whole.end());
    let runs = Licm::new(routine, &program.arrays, purity, whole.clone())
        .holding(coordinate)
        .classify(&routine.insts[rest.clone()]);
    if let Some((before, body)) = rewrite(program, routine, &Body { coordinate, runs }) {
        let insts = &mut routine.insts;
        insts.splice(rest, body);
        insts.splice(*whole.start()..*whole.start(), before);
    }
}

fn guard_rows(program: &mut Program, routine: &mut Routine, body: &Body) -> Rewrite {
    if body.shared_cycles() <= ROW_TEST_CYCLES {
        return None;
    }
    let (last_row, same_row) = (routine.new_register(), program.new_label());
    program.rare_skips.insert(same_row);
    // No coordinate is this, so the first LED begins a row.
    let mut before = vec![Inst::new(Op::Move, Some(last_row), [Operand::Number(2 * ONE), ZERO])];
    before.extend(body.results().into_iter().map(|result| Inst::new(Op::Move, Some(result), [ZERO; 2])));
    let mut insts = vec![
        Inst::new(Op::Branch(Opcode::BranchEqual, same_row), None, [body.coordinate, last_row]),
        Inst::new(Op::Move, Some(last_row), [body.coordinate, ZERO]),
    ];
    insts.extend(body.insts(true).cloned());
    insts.push(Inst::new(Op::Label(same_row), None, [ZERO; 2]));
    insts.extend(body.insts(false).cloned());
    Some((before, insts))
}

fn tabulate_columns(program: &mut Program, routine: &mut Routine, body: &Body) -> Rewrite {
    let columns = routine.columns?;
    let (results, width) = (body.results(), program.arrays[columns].length);
    let cost = COLUMN_CYCLES + TABLE_CYCLES * results.len() as u32;
    if body.shared_cycles() <= cost || (1 + results.len()) * width > MAX_TABLE_WORDS {
        return None;
    }
    let tables: Vec<(Operand, Operand)> =
        results.into_iter().map(|result| (result, Operand::Array(program.add_array(width, None)))).collect();
    let ([counter, address, column], top) = ([(); 3].map(|()| routine.new_register()), program.new_label());
    let count = Operand::Number(width as Fixed * ONE);

    let mut before = vec![
        Inst::new(Op::Move, Some(counter), [ZERO; 2]),
        Inst::new(Op::Label(top), None, [ZERO; 2]),
        Inst::new(Op::Compute(Opcode::Load), Some(body.coordinate), [Operand::Array(columns), counter]),
    ];
    before.extend(body.insts(true).cloned());
    for &(result, table) in &tables {
        before.push(Inst::new(Op::Compute(Opcode::Address), Some(address), [table, counter]));
        before.push(Inst::new(Op::Compute(Opcode::Store), None, [address, result]));
    }
    before.push(Inst::new(Op::Compute(Opcode::Add), Some(counter), [counter, Operand::Number(ONE)]));
    before.push(Inst::new(Op::Branch(Opcode::BranchLess, top), None, [counter, count]));

    let mut insts = vec![Inst::new(Op::Compute(Opcode::Multiply), Some(column), [body.coordinate, count])];
    for (run, is_shared) in &body.runs {
        if !is_shared {
            insts.extend_from_slice(run);
            continue;
        }
        for &(result, table) in &tables {
            if let Some(maker) = run.iter().find(|inst| inst.destination == Some(result)) {
                insts.push(Inst { op: Op::Compute(Opcode::Load), sources: [table, column], ..maker.clone() });
            }
        }
    }
    Some((before, insts))
}
