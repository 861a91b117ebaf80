//! Pin constraint files: reading them, and writing ours.

use super::BoardSpec;
use crate::support::diagnostic::{Diagnostic, Report, Span};

/// One bit of a port, on one pad.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    pub port: String,
    pub bit: usize,
    pub pad: String,
    /// Where the user asked for it; `None` for a default.
    pub span: Option<Span>,
}

/// Reads the `set_io` lines of the report's file. Pull-ups and frequencies are the design's to
/// choose, so those in a file are ignored.
pub fn parse(report: &mut Report) -> Vec<Assignment> {
    let text = report.source.text.clone();
    let mut assignments = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let code = line.split('#').next().unwrap_or_default().trim_end();
        let span = start..start + code.len();
        start += line.len();
        let mut words = code.split_whitespace();
        if matches!(words.next(), None | Some("set_frequency")) {
            continue;
        }
        let mut operands = Vec::new();
        while let Some(word) = words.next() {
            match word {
                "-pullup" | "-pullup_resistor" => drop(words.next()),
                "-nowarn" | "--warn-no-port" => {}
                _ => operands.push(word),
            }
        }
        match (code.trim_start().starts_with("set_io"), &operands[..]) {
            (true, &[name, pad]) => {
                let (port, bit) = split_bit(name);
                assignments.push(Assignment { port: port.to_owned(), bit, pad: pad.to_uppercase(), span: Some(span) });
            }
            _ => {
                report.push(Diagnostic::error("this is not a pin constraint").at(span).help("write `set_io PORT PIN`"))
            }
        }
    }
    assignments
}

/// `led[3]` is bit 3 of `led`; a plain name is bit 0.
pub fn split_bit(name: &str) -> (&str, usize) {
    let indexed = name.strip_suffix(']').and_then(|rest| rest.split_once('['));
    indexed.and_then(|(port, bit)| Some((port, bit.parse().ok()?))).unwrap_or((name, 0))
}

/// One `set_io` line, with the name on the board's header where that differs from the pad's.
pub fn line(board: &BoardSpec, name: &str, pad: &str, pull_up: bool) -> String {
    let pull_up = if pull_up { "-pullup yes " } else { "" };
    let pin = board.pin_name(pad);
    let note = if pin == pad { String::new() } else { format!("  # header {pin}") };
    format!("set_io {pull_up}{name} {pad}{note}\n")
}
