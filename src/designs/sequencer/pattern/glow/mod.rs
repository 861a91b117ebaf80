//! The pattern language. docs/language.md is its manual.

mod assemble;
mod colors;
mod disassemble;
mod functions;
mod lexer;
mod parser;
mod scope;
mod syntax;
mod values;

pub use disassemble::disassemble;

use super::Pattern;
use crate::designs::sequencer::strings::Strings;
use crate::support::diagnostic::Source;

/// Compiles as much as it can. Every mistake is in the pattern's report.
pub fn compile(source: Source, strings: Option<&Strings>) -> Pattern {
    let text = source.text.clone();
    let mut pattern = Pattern { is_glow: true, ..Pattern::new(source) };
    let program = parser::parse(&text, &mut pattern.report);
    assemble::assemble(&program, pattern, strings)
}
