//! From the IR to the words of the processor's memory.

mod allocate;
mod call_graph;
mod emit;
mod link;

pub use link::Executable;

use super::ir::Program;
use super::ir::machine::FIRST_ARGUMENT;
use super::parse::MAX_PARAMETERS;
use crate::designs::pixel::isa::{SOUND_REGISTERS, SOUND_WORDS, runtime_registers, runtime_words};
use crate::support::diagnostic::Diagnostic;
use std::ops::Range;

const FIRST_FREE_REGISTER: usize = FIRST_ARGUMENT as usize + MAX_PARAMETERS;

/// The words and the registers that a program has to itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Space {
    pub words: Range<usize>,
    registers: Range<usize>,
    /// Those of them that the runtime and a show that displaces it have by turns. Nothing clears them in between.
    shared_registers: Range<usize>,
}

impl Space {
    pub const SOUND_PROGRAM: Space = Space { words: SOUND_WORDS, registers: SOUND_REGISTERS, shared_registers: 0..0 };

    pub fn of_runtime(has_microphone: bool) -> Space {
        let registers = runtime_registers(has_microphone);
        Space { words: runtime_words(has_microphone), registers: registers.clone(), shared_registers: registers }
    }

    pub fn of_show(has_microphone: bool, displaces_runtime: bool) -> Space {
        let Space { words, registers, .. } = Space::of_runtime(has_microphone);
        let end = |runtime: &Range<usize>| if displaces_runtime { runtime.end } else { runtime.start };
        Space {
            words: 0..end(&words),
            registers: FIRST_FREE_REGISTER..end(&registers),
            shared_registers: registers.start..end(&registers),
        }
    }
}

pub fn assemble(mut program: Program, space: &Space) -> Result<Executable, Diagnostic> {
    let allocation = allocate::allocate(&program, &space.registers)?;
    let spill_area = program.add_array(allocation.spilled_words, None);
    link::link(&emit::emit(&program, &allocation, spill_area, space), &program, &space.words)
}
