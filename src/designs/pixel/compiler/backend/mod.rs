//! From the IR to the words of the processor's memory.

mod allocate;
mod call_graph;
mod emit;
mod link;

pub use link::Executable;

use super::ir::Program;
use super::ir::machine::FIRST_ARGUMENT;
use super::parse::MAX_PARAMETERS;
use crate::designs::pixel::isa::{KEPT_REGISTERS, MEMORY_WORDS, RESIDENT_REGISTERS, RESIDENT_WORDS};
use crate::support::diagnostic::Diagnostic;
use std::ops::Range;

const FIRST_FREE_REGISTER: usize = FIRST_ARGUMENT as usize + MAX_PARAMETERS;

/// The words and the registers that a program has to itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Space {
    pub words: Range<usize>,
    registers: Range<usize>,
}

impl Space {
    pub const WHOLE: Space = Space { words: 0..MEMORY_WORDS, registers: FIRST_FREE_REGISTER..KEPT_REGISTERS.start };
    pub const RESIDENT: Space = Space { words: RESIDENT_WORDS, registers: RESIDENT_REGISTERS };
    pub const BESIDE_RESIDENT: Space =
        Space { words: 0..RESIDENT_WORDS.start, registers: FIRST_FREE_REGISTER..RESIDENT_REGISTERS.start };
}

pub fn assemble(mut program: Program, space: &Space) -> Result<Executable, Diagnostic> {
    let allocation = allocate::allocate(&program, &space.registers)?;
    let spill_area = program.add_array(allocation.spilled_words, None);
    link::link(&emit::emit(&program, &allocation, spill_area, space), &program, &space.words)
}
