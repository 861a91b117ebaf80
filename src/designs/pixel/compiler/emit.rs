//! From steps to instructions, whose addresses are still to be filled in.

use super::allocate::{Places, RoutinePlaces};
use super::ir::machine::{HEAP, LINK, SCRATCH, STACK, ZERO};
use super::ir::{Action, Label, Operand, Program, Step};
use super::syntax::FunctionId;
use crate::designs::pixel::isa::{ARRAY_MARK, Fixed, HaltReason, Instruction, MEMORY_WORDS, ONE, Opcode, UPPER_HALF};
use crate::support::diagnostic::Span;
use std::collections::HashMap;

/// An address that is not known yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Label(Label),
    Function(FunctionId),
    Block(usize),
    /// The first word that no block takes.
    Heap,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub instruction: Instruction,
    /// It goes into the immediate, or into a branch's distance.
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

struct Emitter<'a> {
    program: &'a Program,
    places: &'a Places,
    assembly: Assembly,
    span: Option<Span>,
}

pub fn emit(program: &Program, places: &Places) -> Assembly {
    let names = places
        .pooled
        .iter()
        .map(|(&operand, &register)| (register, program.name(operand)))
        .chain([(ZERO, "0".into())])
        .collect();
    let mut emitter = Emitter { program, places, assembly: Assembly { names, ..Assembly::default() }, span: None };
    emitter.constant(STACK, Operand::Number(ONE + ARRAY_MARK as Fixed + MEMORY_WORDS as Fixed));
    emitter.halves(HEAP, 1, ARRAY_MARK, Some(Symbol::Heap));
    places
        .pooled
        .iter()
        .filter(|(operand, _)| operand.is_constant())
        .for_each(|(&operand, &register)| emitter.constant(register, operand));
    for (routine, own) in program.routines.iter().zip(&places.routines) {
        routine.function.into_iter().for_each(|id| emitter.mark(Symbol::Function(id)));
        for (index, step) in routine.steps.iter().enumerate() {
            emitter.span = step.span.clone();
            let saved = own.saved.get(&index).map_or(&[][..], Vec::as_slice);
            emitter.save(saved);
            emitter.step(step, own);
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

    /// `symbol` is added to the lower half.
    fn halves(&mut self, register: u16, upper: u32, lower: u32, symbol: Option<Symbol>) {
        if lower == 0 && symbol.is_none() {
            return self.immediate(Opcode::Constant, register, UPPER_HALF | upper, None);
        }
        self.immediate(Opcode::Constant, register, lower, symbol);
        if upper != 0 {
            self.immediate(Opcode::Constant, SCRATCH[2], UPPER_HALF | upper, None);
            self.plain(Opcode::Or, register, register, SCRATCH[2]);
        }
    }

    fn constant(&mut self, register: u16, operand: Operand) {
        match operand {
            Operand::Number(number) => self.halves(register, number as u32 >> 16, number as u32 & 0xFFFF, None),
            Operand::Array(block) => self.halves(
                register,
                self.program.blocks[block].length as u32 & 0xFFFF,
                ARRAY_MARK,
                Some(Symbol::Block(block)),
            ),
            Operand::Function(id) => self.immediate(Opcode::Constant, register, UPPER_HALF, Some(Symbol::Function(id))),
            _ => unreachable!("{operand:?} is no constant"),
        }
    }

    fn register(&self, operand: Operand, own: &RoutinePlaces) -> Option<u16> {
        match operand {
            Operand::Number(0) => Some(ZERO),
            Operand::Machine(register) => Some(register),
            Operand::Local(number) | Operand::Temporary(number) => Some(own.registers[number]),
            _ => self.places.pooled.get(&operand).copied(),
        }
    }

    /// The register that has an operand, which is `spare` if it has none of its own.
    fn source(&mut self, operand: Operand, own: &RoutinePlaces, spare: u16) -> u16 {
        self.register(operand, own).unwrap_or_else(|| {
            let home = self.places.spilled.get(&operand).copied();
            self.constant(spare, home.unwrap_or(operand));
            if home.is_some() {
                self.plain(Opcode::Load, spare, spare, ZERO);
            }
            spare
        })
    }

    fn step(&mut self, step: &Step, own: &RoutinePlaces) {
        if let (Action::Call, Operand::Function(id)) = (step.action, step.sources[0]) {
            return self.immediate(Opcode::Call, LINK, 0, Some(Symbol::Function(id)));
        }
        let d = step.destination.and_then(|destination| self.register(destination, own)).unwrap_or(SCRATCH[0]);
        let a = self.source(step.sources[0], own, if step.action == Action::Move { d } else { SCRATCH[0] });
        let b = self.source(step.sources[1], own, SCRATCH[1]);
        match step.action {
            Action::Compute(opcode) => self.plain(opcode, d, a, b),
            Action::Move if a == d => {}
            Action::Move => self.plain(Opcode::Or, d, a, ZERO),
            Action::Color(part) => self.plain(Opcode::Color, part as u16, a, b),
            Action::Label(label) => self.mark(Symbol::Label(label)),
            Action::Jump(label) => self.immediate(Opcode::Call, d, 0, Some(Symbol::Label(label))),
            Action::Next(label) => self.immediate(Opcode::Next, d, 0, Some(Symbol::Label(label))),
            Action::Branch(opcode, label) => self.line(Instruction { opcode, d: 0, a, b }, Some(Symbol::Label(label))),
            Action::Call => self.plain(Opcode::CallAt, LINK, a, ZERO),
            Action::Return => self.plain(Opcode::CallAt, d, a, ZERO),
            Action::Halt(reason) => self.plain(Opcode::Halt, reason as u16, ZERO, ZERO),
        }
        if let Some(&home) = step.destination.and_then(|destination| self.places.spilled.get(&destination)) {
            self.constant(SCRATCH[1], home);
            self.plain(Opcode::Store, ZERO, SCRATCH[1], d);
        }
    }

    /// Pushes registers, or ends the show if the stack would run into the arrays.
    fn save(&mut self, registers: &[u16]) {
        if registers.is_empty() {
            return;
        }
        self.constant(SCRATCH[0], Operand::Number(registers.len() as Fixed));
        self.plain(Opcode::Add, SCRATCH[0], SCRATCH[0], HEAP);
        // A distance of 0 leads past the next instruction.
        self.plain(Opcode::BranchNotLess, 0, STACK, SCRATCH[0]);
        self.plain(Opcode::Halt, HaltReason::TooDeep as u16, ZERO, ZERO);
        self.constant(SCRATCH[0], Operand::Number(1));
        for &register in registers {
            self.plain(Opcode::Subtract, STACK, STACK, SCRATCH[0]);
            self.plain(Opcode::Store, ZERO, STACK, register);
        }
    }

    fn restore(&mut self, registers: &[u16]) {
        if registers.is_empty() {
            return;
        }
        self.constant(SCRATCH[0], Operand::Number(1));
        for &register in registers.iter().rev() {
            self.plain(Opcode::Load, register, STACK, ZERO);
            self.plain(Opcode::Add, STACK, STACK, SCRATCH[0]);
        }
    }
}
