//! The pattern language. docs/language.md is its manual.

mod assemble;
mod colors;
mod disassemble;
mod lexer;
mod parser;
mod syntax;
mod values;

pub use disassemble::disassemble;

use super::Pattern;
use crate::diagnostic::Source;
use crate::strings::Strings;

/// The light in a colour that is written as the language writes one, such as `red` or `#ff8000`.
pub fn color_named(text: &str) -> Option<[f32; 3]> {
    let color = text.strip_prefix('#').map_or_else(|| colors::named(&text.to_lowercase()), colors::from_hex)?;
    Some(color.0.map(|channel| channel as f32))
}

/// Compiles as much as it can. Every mistake is in the pattern's report.
pub fn compile(source: Source, strings: Option<&Strings>) -> Pattern {
    let text = source.text.clone();
    let mut pattern = Pattern { is_glow: true, ..Pattern::new(source) };
    let program = parser::parse(&text, &mut pattern.report);
    assemble::assemble(&program, pattern, strings)
}
