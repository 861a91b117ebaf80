//! Pattern files: reading every form of them, checking them, and writing them back.

mod cells;
pub mod gallery;
pub mod glow;
mod hex;
pub mod lint;
pub mod measure;
mod split;
mod token;

use super::isa::{FINISH, FOREVER, Instruction, Opcode, SET_WORDS};
use super::strings::{Shape, Strings};
use crate::support::diagnostic::{Diagnostic, Report, Source, Span, failure};
use crate::support::exports::Export;
use crate::support::files::{self, TEXT_LIMIT};
use crate::support::overlay::Overlay;
use anyhow::Result;
use std::path::Path;

/// A show is counted up to this many words, to say how much too long it is.
const MAX_COUNTED: usize = 100_000;
/// Workbooks, as against the text that they can be saved as.
const WORKBOOKS: [&str; 5] = ["xlsx", "xlsm", "xls", "ods", "numbers"];

/// A set's words, exactly as a file gives them.
#[derive(Clone, Debug, Default)]
pub struct Pattern {
    pub words: Vec<u32>,
    /// Where each word came from, in a text file.
    spans: Vec<Option<Span>>,
    /// The design that a `.glow` file names.
    declared: Option<Shape>,
    /// It is from a `.glow` file, which need not end in `finish`, so a missing one gets no warning.
    is_glow: bool,
    pub report: Report,
}

/// Reads a pattern file of any form. `strings` gives the language its `leds`, `last` and `strings`;
/// without it they are those of the design that the file names, or of the ring.
pub fn read(path: &Path, strings: Option<&Strings>, overlay: &Overlay) -> Result<Pattern> {
    if path.exists() && WORKBOOKS.iter().any(|ending| files::has_ending(path, ending)) {
        let help = "in the spreadsheet, save the column of finished words as CSV, and give that file";
        return Err(failure(format!("{} is a spreadsheet's workbook, not a list of words", path.display()), help));
    }
    let bytes = overlay.read_limited(path, TEXT_LIMIT)?;
    let name = path.display().to_string();
    if let Some(pattern) = split::read(path, &bytes, overlay)? {
        return Ok(pattern);
    }
    Ok(parse(&name, &bytes, strings)?)
}

/// The design that a file names or suggests, even if it has mistakes in it.
pub fn shape_of(path: &Path) -> Shape {
    let saved = Overlay::default();
    let declared = || saved.read_text(path).ok().and_then(|source| glow::compile(source, None).declared);
    read(path, None, &saved).map(|pattern| pattern.shape()).ok().or_else(declared).unwrap_or(Shape::Ring)
}

/// Reads a file's bytes. Its name's extension tells the form.
pub fn parse(name: &str, bytes: &[u8], strings: Option<&Strings>) -> Result<Pattern, Report> {
    let extension = Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let source = files::decode_text(name, bytes);
    let control = source.text.char_indices().find(|(_, letter)| letter.is_ascii_control() && !letter.is_whitespace());
    let is_json = extension == "json" && source.text.trim_start().starts_with(['{', '[']);
    let json = || {
        Diagnostic::error("this is JSON, not a pattern").help("if it is a map, give it as a `pixel` project's `map`")
    };
    if let Some(error) = Export::of(&source.text).map(Export::refusal).or(is_json.then(json)) {
        return Err(Report { source: Source { text: String::new(), ..source }, diagnostics: vec![error] });
    }
    let pattern = match extension.as_str() {
        "bin" => read_binary(
            name,
            bytes,
            control.is_none() && source.text.split_whitespace().any(|word| token::hex(word, 8).is_some()),
        ),
        _ if control.is_some() => not_text(source, control.unwrap_or_default()),
        "glow" => glow::compile(source, strings),
        _ => hex::read(source, matches!(extension.as_str(), "csv" | "tsv")),
    };
    pattern.checked()
}

/// For a file with a control character at a place in it. Its lines are not shown, as they could upset a terminal.
fn not_text(source: Source, (at, letter): (usize, char)) -> Pattern {
    let line = 1 + source.text[..at].matches('\n').count();
    let mut pattern = Pattern::new(Source { text: String::new(), ..source });
    let error = Diagnostic::error(format!("this is not a text file: line {line} has the control character {letter:?}"));
    pattern.report.push(error.help("save it as plain text or CSV; a raw upload image needs a name that ends in .bin"));
    pattern
}

/// Reads a `.bin` file, which holds the bytes of an upload.
fn read_binary(name: &str, bytes: &[u8], looks_like_hex: bool) -> Pattern {
    let mut pattern = Pattern::new(Source { name: name.to_owned(), text: String::new() });
    let (words, rest) = bytes.as_chunks::<4>();
    if looks_like_hex {
        pattern.report.push(
            Diagnostic::error("this holds hex digits, but .bin means raw bytes").help("rename it to end in .mem"),
        );
    } else if words.len() > SET_WORDS {
        let error = Diagnostic::error(format!("{} bytes are more than a set's {}", bytes.len(), 4 * SET_WORDS));
        pattern.report.push(error.help("a bitstream such as top.bin is not a pattern"));
    } else if !rest.is_empty() {
        let error = Diagnostic::error(format!("{} bytes are not a whole number of words", bytes.len()));
        pattern.report.push(error.help("each word is 4 bytes, most significant first"));
    }
    words.iter().take(SET_WORDS).for_each(|&word| pattern.push(u32::from_be_bytes(word), None));
    pattern
}

impl Pattern {
    fn new(source: Source) -> Pattern {
        Pattern { report: Report::new(source), ..Pattern::default() }
    }

    fn push(&mut self, word: u32, span: Option<Span>) {
        if self.words.len() < MAX_COUNTED {
            self.words.push(word);
            self.spans.push(span);
        }
    }

    fn checked(mut self) -> Result<Pattern, Report> {
        if let Some(span) = self.spans.get(SET_WORDS) {
            let (total, more) = (self.words.len(), if self.words.len() == MAX_COUNTED { " or more" } else { "" });
            let error = Diagnostic::error(format!(
                "this show has {total} words{more}, and a set holds {SET_WORDS}: it is full here"
            ));
            self.report
                .push(error.at(span.clone()).help("use a loop for what repeats, or split the show over several sets"));
        }
        if self.words.is_empty() && !self.report.has_errors() {
            let source = &mut self.report.source;
            if source.text.is_empty() {
                source.text.push('\n');
            }
            let help = if self.is_glow {
                "begin with a line such as `led 0 red`"
            } else {
                "write a word of 8 hex digits on each line"
            };
            self.report.push(Diagnostic::error("this pattern is empty").at(0..0).help(help));
        }
        if self.report.has_errors() { Err(self.report) } else { Ok(self) }
    }

    /// A diagnostic, placed at one of the words.
    pub fn about(&self, index: usize, mut diagnostic: Diagnostic) -> Diagnostic {
        if self.spans[index].is_none() {
            diagnostic.message = format!("word {index}: {}", diagnostic.message);
        }
        diagnostic.at(self.spans[index].clone())
    }

    /// The words as a device plays them: with a Finish, if they had none and there is room.
    pub fn finished(&mut self) -> Vec<u32> {
        let mut words = self.words.clone();
        if !words.iter().any(|&word| Opcode::of(word) == Opcode::Finish) {
            if words.len() < SET_WORDS {
                words.push(FINISH);
            }
            if !self.is_glow {
                let outcome = if words.len() > self.words.len() {
                    "one is added when it is played"
                } else {
                    "it will stop after its last word"
                };
                let warning = Diagnostic::warning(format!("the set has no Finish; {outcome}"));
                self.report.push(self.about(self.words.len() - 1, warning.help(format!("end it with {FINISH:08X}"))));
            }
        }
        words
    }

    /// The design that the file names, or else that its opcodes suggest.
    pub fn shape(&self) -> Shape {
        let uses = |opcode: Opcode| self.words.iter().any(|&word| Opcode::of(word) == opcode);
        self.declared.unwrap_or(if uses(Opcode::Points) && !uses(Opcode::Sweep) { Shape::Star } else { Shape::Ring })
    }

    /// Plain `.mem` text.
    pub fn mem(&self) -> String {
        self.words.iter().map(|word| format!("{word:08X}\n")).collect()
    }
}

/// Whether nothing after this word can run.
fn is_dead_end(word: u32) -> bool {
    matches!(Instruction::decode(word), Instruction::Finish | Instruction::Loop { count: FOREVER, .. })
}
