//! From the IR to machine instructions, whose addresses are still to be filled in.
//!
//! Needs: verified IR, and its allocation. Spilled values and constants with no register pass through the scratch registers.

use super::Space;
use super::allocate::{Allocation, Frame, Location};
use crate::designs::pixel::compiler::ir::machine::{HEAP, LINK, MEMORY, SCRATCH, STACK, WORD_STEP, ZERO};
use crate::designs::pixel::compiler::ir::{FUNCTION_TAG, Inst, Label, Op, Operand, Program};
use crate::designs::pixel::compiler::library::kept_register;
use crate::designs::pixel::compiler::syntax::FunctionId;
use crate::designs::pixel::isa::{ARRAY_MARK, Fixed, HaltReason, Instruction, MEMORY_WORDS, ONE, Opcode, UPPER_HALF};
use crate::support::diagnostic::Span;
use std::collections::HashMap;

/// An address that is not known yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Label(Label),
    Function(FunctionId),
    Array(usize),
    /// The first word that no static array takes.
    Heap,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub instruction: Instruction,
    /// Its address is added to the immediate, or gives a branch's distance.
    pub symbol: Option<Symbol>,
    pub span: Option<Span>,
}

#[derive(Default)]
pub struct Assembly {
    pub lines: Vec<Line>,
    /// The line that each label and function is at.
    pub marks: HashMap<Symbol, usize>,
    /// What the registers that hold one thing throughout hold.
    pub names: HashMap<u16, String>,
}

/// The distance of a branch that leads past the next instruction.
pub const SKIP_ONE: u16 = 1;

/// Half of a constant: a number, and perhaps an address that is added to it.
type Half = (u32, Option<Symbol>);

struct Emitter<'a> {
    program: &'a Program,
    allocation: &'a Allocation,
    /// The static array that holds what is spilled.
    spill_area: Symbol,
    assembly: Assembly,
    span: Option<Span>,
}

pub fn emit(program: &Program, allocation: &Allocation, spill_area: usize, space: &Space) -> Assembly {
    let spill_area = Symbol::Array(spill_area);
    let mut emitter = Emitter { program, allocation, spill_area, assembly: Assembly::default(), span: None };
    emitter.assembly.names.insert(ZERO, "0".into());
    // This comes first, so that the runtime is started again however soon the show is ended.
    if !space.shared_registers.is_empty() {
        emitter.plain(Opcode::Or, kept_register("$runtime"), ZERO, ZERO);
    }
    // Both are arrays of one word. The stack begins just past the last that the program has.
    emitter.constant(STACK, Operand::Number(ONE + ARRAY_MARK as Fixed + space.words.end as Fixed));
    emitter.halves(HEAP, (1, None), (ARRAY_MARK, Some(Symbol::Heap)));
    emitter.constant(WORD_STEP, Operand::Number(1));
    // A resident program may spill, and relies on the show that calls it for this register.
    if allocation.spilled_words > 0 || space.words != (0..MEMORY_WORDS) {
        emitter.halves(MEMORY, (MEMORY_WORDS as u32, None), (ARRAY_MARK, None));
    }
    for (&operand, &location) in &allocation.pooled {
        let Location::Register(register) = location else { continue };
        emitter.assembly.names.insert(register, program.name(operand));
        if operand.is_constant() {
            emitter.constant(register, operand);
        } else if space.shared_registers.contains(&register.into()) {
            emitter.plain(Opcode::Or, register, ZERO, ZERO);
        }
    }
    for (routine, frame) in program.routines.iter().zip(&allocation.frames) {
        if let Some(id) = routine.function {
            emitter.mark(Symbol::Function(id));
        }
        for (index, inst) in routine.insts.iter().enumerate() {
            emitter.span = inst.span.clone();
            let saved = frame.saved.get(&index).map_or(&[][..], Vec::as_slice);
            emitter.save(saved);
            emitter.inst(inst, frame);
            emitter.restore(saved);
        }
    }
    emitter.assembly
}

impl Emitter<'_> {
    fn mark(&mut self, symbol: Symbol) {
        self.assembly.marks.insert(symbol, self.assembly.lines.len());
    }

    fn line(&mut self, instruction: Instruction, symbol: Option<Symbol>) {
        self.assembly.lines.push(Line { instruction, symbol, span: self.span.clone() });
    }

    fn plain(&mut self, opcode: Opcode, d: u16, a: u16, b: u16) {
        self.line(Instruction { opcode, d, a, b }, None);
    }

    fn immediate(&mut self, opcode: Opcode, d: u16, immediate: u32, symbol: Option<Symbol>) {
        self.line(Instruction::with_immediate(opcode, d, immediate), symbol);
    }

    fn halves(&mut self, register: u16, upper: Half, lower: Half) {
        const NOTHING: Half = (0, None);
        if lower == NOTHING {
            return self.immediate(Opcode::Constant, register, UPPER_HALF | upper.0, upper.1);
        }
        self.immediate(Opcode::Constant, register, lower.0, lower.1);
        if upper != NOTHING {
            self.immediate(Opcode::Constant, SCRATCH[2], UPPER_HALF | upper.0, upper.1);
            self.plain(Opcode::Or, register, register, SCRATCH[2]);
        }
    }

    fn constant(&mut self, register: u16, operand: Operand) {
        let split = |number: Fixed| (number as u32 >> 16, number as u32 & 0xFFFF);
        match operand {
            Operand::Number(number) => {
                let (upper, lower) = split(number);
                self.halves(register, (upper, None), (lower, None));
            }
            Operand::Array(id) => {
                let length = self.program.arrays[id].length as u32 & 0xFFFF;
                self.halves(register, (length, None), (ARRAY_MARK, Some(Symbol::Array(id))));
            }
            Operand::Function(id) => {
                let (upper, lower) = split(FUNCTION_TAG);
                self.halves(register, (upper, Some(Symbol::Function(id))), (lower, None));
            }
            _ => unreachable!("{operand:?} is no constant"),
        }
    }

    /// `None` for a constant that has no register.
    fn location(&self, operand: Operand, frame: &Frame) -> Option<Location> {
        match operand {
            Operand::Number(0) => Some(Location::Register(ZERO)),
            Operand::Machine(register) => Some(Location::Register(register)),
            Operand::Local(number) | Operand::Temporary(number) => Some(frame.locations[number]),
            _ => self.allocation.pooled.get(&operand).copied(),
        }
    }

    /// The register that has a location's value. A spilled one is loaded into `spare`.
    fn read(&mut self, location: Location, spare: u16) -> u16 {
        match location {
            Location::Register(register) => register,
            Location::Memory(word) => {
                self.immediate(Opcode::Constant, spare, UPPER_HALF | word as u32, Some(self.spill_area));
                self.plain(Opcode::Load, spare, MEMORY, spare);
                spare
            }
        }
    }

    /// Emits something that sets the register that it is given, and takes that to `location`.
    fn write(&mut self, location: Location, set: impl FnOnce(&mut Self, u16)) {
        match location {
            Location::Register(register) => set(self, register),
            Location::Memory(word) => {
                set(self, SCRATCH[0]);
                self.immediate(Opcode::Constant, SCRATCH[1], word as u32, Some(self.spill_area));
                self.plain(Opcode::Store, ZERO, SCRATCH[1], SCRATCH[0]);
            }
        }
    }

    /// The register that has an operand, which is `spare` if it has none of its own.
    fn source(&mut self, operand: Operand, frame: &Frame, spare: u16) -> u16 {
        match self.location(operand, frame) {
            Some(location) => self.read(location, spare),
            None => {
                self.constant(spare, operand);
                spare
            }
        }
    }

    fn inst(&mut self, inst: &Inst, frame: &Frame) {
        if let Some(id) = inst.callee() {
            return self.immediate(Opcode::Call, LINK, 0, Some(Symbol::Function(id)));
        }
        let destination = inst.destination.and_then(|destination| self.location(destination, frame));
        self.write(destination.unwrap_or(Location::Register(SCRATCH[0])), |emitter, d| {
            let a = emitter.source(inst.sources[0], frame, if inst.op == Op::Move { d } else { SCRATCH[0] });
            let b = emitter.source(inst.sources[1], frame, SCRATCH[1]);
            emitter.operation(inst.op, d, a, b);
        });
    }

    fn operation(&mut self, op: Op, d: u16, a: u16, b: u16) {
        match op {
            Op::Compute(opcode) => self.plain(opcode, d, a, b),
            Op::Start(opcode) => self.plain(opcode, ZERO, a, b),
            Op::Collect(unit) => self.immediate(Opcode::Collect, d, unit as u32, None),
            Op::Input(port) => self.plain(Opcode::Input, d, a, port as u16),
            Op::Output(port) => self.plain(Opcode::Output, ZERO, a, port as u16),
            Op::Coordinate(_) => unreachable!("the optimiser makes it a move"),
            Op::Move if a == d => {}
            Op::Move => self.plain(Opcode::Or, d, a, ZERO),
            Op::Color(part) => self.plain(Opcode::Color, part as u16, a, b),
            Op::Label(label) => self.mark(Symbol::Label(label)),
            Op::Jump(label) => self.immediate(Opcode::Call, d, 0, Some(Symbol::Label(label))),
            Op::Next(label) => self.immediate(Opcode::Next, d, 0, Some(Symbol::Label(label))),
            Op::Branch(opcode, label) => self.line(Instruction { opcode, d: 0, a, b }, Some(Symbol::Label(label))),
            Op::Call => self.plain(Opcode::CallAt, LINK, a, ZERO),
            Op::Return => self.plain(Opcode::CallAt, d, a, ZERO),
            Op::Halt(reason) => self.plain(Opcode::Halt, reason as u16, ZERO, ZERO),
        }
    }

    /// Pushes some locations, or ends the show if the stack would run into the arrays.
    fn save(&mut self, locations: &[Location]) {
        if locations.is_empty() {
            return;
        }
        let mut limit = HEAP;
        if locations.len() > 1 {
            limit = SCRATCH[0];
            self.constant(limit, Operand::Number(locations.len() as Fixed - 1));
            self.plain(Opcode::Add, limit, limit, HEAP);
        }
        self.plain(Opcode::BranchLess, SKIP_ONE, limit, STACK);
        self.plain(Opcode::Halt, HaltReason::TooDeep as u16, ZERO, ZERO);
        for &location in locations {
            let register = self.read(location, SCRATCH[0]);
            self.plain(Opcode::Subtract, STACK, STACK, WORD_STEP);
            self.plain(Opcode::Store, ZERO, STACK, register);
        }
    }

    fn restore(&mut self, locations: &[Location]) {
        if locations.is_empty() {
            return;
        }
        for &location in locations.iter().rev() {
            self.write(location, |emitter, register| emitter.plain(Opcode::Load, register, STACK, ZERO));
            self.plain(Opcode::Add, STACK, STACK, WORD_STEP);
        }
    }
}
