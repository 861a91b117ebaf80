//! The pattern language. docs/language.md is its manual.

mod assemble;
mod colors;
mod disassemble;
mod lexer;
mod lights;
mod parser;
mod syntax;
mod values;

pub use disassemble::disassemble;

use super::Pattern;
use crate::diagnostic::Source;
use crate::strings::Strings;

/// Compiles as much as it can. Every mistake is in the pattern's report.
pub fn compile(source: Source, strings: Option<&Strings>) -> Pattern {
    let text = source.text.clone();
    let mut pattern = Pattern { is_glow: true, ..Pattern::new(source) };
    let program = parser::parse(&text, &mut pattern.report);
    assemble::assemble(&program, pattern, strings)
}
