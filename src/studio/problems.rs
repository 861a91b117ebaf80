//! Errors and warnings, as the page marks them.

use super::workspace::Snapshot;
use crate::designs::Family;
use crate::project::Project;
use crate::settings::Settings;
use crate::settings::value::{Entry, Value};
use crate::support::diagnostic::{Diagnostic, Report, Span};
use crate::support::overlay::normalized;
use serde::Serialize;

const MAX_PROBLEMS: usize = 100;
/// Advice that is written for the command line, and what it is on the page.
const PAGE_WORDS: [(&str, &str); 9] = [
    ("at the top of the file, add", "under Settings, give"),
    ("use --board", "choose that under Settings"),
    ("that --board names", "that Settings names"),
    ("with --port", "under Settings"),
    ("with --leds", "under Settings"),
    (", or choose another folder with --out", ""),
    ("`glowgate wiring`", "the Wiring tab"),
    ("`glowgate effects`", "the Gallery"),
    ("`glowgate flash`", "Flash"),
];

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Problem {
    pub file: String,
    pub is_error: bool,
    message: String,
    help: Option<String>,
    /// From 1.
    line: Option<usize>,
    /// Counted in UTF-16 units, as JavaScript's strings are.
    span: Option<(usize, usize)>,
    /// The keys and places that lead to its value, if it is in the project file.
    pub path: Vec<String>,
    #[serde(skip)]
    bytes: Option<Span>,
}

/// The steps from an entry to the innermost value in it that is at `span`.
fn path_within(entry: &Entry, span: &Span) -> Option<Vec<String>> {
    let inner: Vec<(String, &Entry)> = match &entry.value {
        Value::List(items) => items.iter().enumerate().map(|(index, item)| (index.to_string(), item)).collect(),
        _ => entry.fields().iter().map(|(key, field)| (key.clone(), field)).collect(),
    };
    let deeper = inner.into_iter().find_map(|(step, inner)| Some([vec![step], path_within(inner, span)?].concat()));
    deeper.or_else(|| (entry.span.as_ref() == Some(span)).then(Vec::new))
}

/// The path to what is at a place in the project file. A pin's begins with `pins` and its port.
pub fn path_to(settings: &Settings, family: &dyn Family, span: &Span) -> Option<Vec<String>> {
    let of_key = |name: &str| Some([vec![name.to_owned()], path_within(settings.entry(name)?, span)?].concat());
    let of_pin = |(port, name_span, entry): (String, Option<Span>, Entry)| {
        (name_span.as_ref() == Some(span) || path_within(&entry, span).is_some()).then(|| vec!["pins".into(), port])
    };
    family.keys().iter().find_map(|key| of_key(key.name)).or_else(|| settings.pins().into_iter().find_map(of_pin))
}

impl Problem {
    /// Whether the two say the same, wherever in their file that is.
    pub fn is_like(&self, other: &Problem) -> bool {
        (&self.file, &self.message) == (&other.file, &other.message)
    }
}

/// Gives each problem its path in the project file, so that the page can show it at a field.
pub fn locate(snapshot: &Snapshot, problems: &mut [Problem]) {
    if !problems.is_empty()
        && let (Ok(settings), Some(family)) = (snapshot.settings(), snapshot.family())
    {
        for problem in problems {
            let span = problem.bytes.as_ref().filter(|_| problem.file == file_of(&settings.report));
            problem.path = span.and_then(|span| path_to(&settings, family, span)).unwrap_or_default();
        }
    }
}

fn file_of(report: &Report) -> String {
    super::workspace::name_of(&normalized(report.source.name.as_ref()))
}

pub fn for_page(text: &str) -> String {
    PAGE_WORDS.iter().fold(text.to_owned(), |text, (terminal, page)| text.replace(terminal, page))
}

/// A line for each problem: a report's errors, or else its warnings. `names_places` begins each with its file and line.
pub fn in_words(report: &Report, names_places: bool) -> String {
    let words = |Problem { file, line, message, help, .. }: Problem| {
        let place = line.map_or(file.clone(), |line| format!("{file}, line {line}"));
        let parts = [Some(place).filter(|place| names_places && !place.is_empty()), Some(message), help];
        parts.into_iter().flatten().collect::<Vec<String>>().join(": ")
    };
    let gravest = of_report(report).into_iter().filter(|problem| problem.is_error == report.has_errors());
    gravest.map(words).collect::<Vec<String>>().join("\n")
}

pub fn of_report(report: &Report) -> Vec<Problem> {
    let source = &report.source;
    let units = |offset: usize| source.text.get(..offset).map(|before| before.encode_utf16().count());
    let problem = |Diagnostic { is_error, message, span, help }: &Diagnostic| {
        let in_units = span.as_ref().and_then(|span| units(span.start).zip(units(span.end)));
        Problem {
            file: file_of(report),
            is_error: *is_error,
            message: message.clone(),
            help: help.as_deref().map(for_page),
            line: in_units.and(span.as_ref()).map(|span| source.line_of(span.start)),
            span: in_units,
            path: Vec::new(),
            bytes: span.clone(),
        }
    };
    report.diagnostics.iter().take(MAX_PROBLEMS).map(problem).collect()
}

pub fn of_error(error: &anyhow::Error) -> Vec<Problem> {
    of_report(&Report::of(error))
}

/// A project's warnings, or why it did not load.
pub fn of_project(project: &anyhow::Result<Project>) -> Vec<Problem> {
    project.as_ref().map_or_else(of_error, |project| project.reports().flat_map(of_report).collect())
}
