//! From the IR to the words of the processor's memory.

mod allocate;
mod call_graph;
mod emit;
mod link;

pub use link::Executable;

use super::ir::Program;
use crate::support::diagnostic::Diagnostic;

pub fn assemble(mut program: Program) -> Result<Executable, Diagnostic> {
    let allocation = allocate::allocate(&program)?;
    let spill_area = program.add_array(allocation.spilled_words, None);
    link::link(&emit::emit(&program, &allocation, spill_area), &program)
}
