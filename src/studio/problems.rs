//! Errors and warnings, as the page marks them.

use crate::designs::Family;
use crate::settings::Settings;
use crate::settings::value::{Entry, Value};
use crate::support::diagnostic::{Diagnostic, Report, Span};
use crate::support::overlay::normalized;
use serde::Serialize;

const MAX_PROBLEMS: usize = 100;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Problem {
    file: String,
    is_error: bool,
    message: String,
    help: Option<String>,
    /// From 1.
    line: Option<usize>,
    /// Counted in UTF-16 units, as JavaScript's strings are.
    span: Option<(usize, usize)>,
    /// The keys and places that lead to its value, if it is in the project file.
    path: Vec<String>,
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
    /// Finds its path, so that the page can show it at a field.
    pub fn locate(&mut self, settings: &Settings, family: &dyn Family) {
        let span = self.bytes.as_ref().filter(|_| self.file == file_of(&settings.report));
        self.path = span.and_then(|span| path_to(settings, family, span)).unwrap_or_default();
    }
}

fn file_of(report: &Report) -> String {
    super::workspace::name_of(&normalized(report.source.name.as_ref()))
}

/// An error in words alone, for one that is in text which the user has never seen.
pub fn in_words(error: &anyhow::Error) -> String {
    let errors = Report::of(error).diagnostics.into_iter().filter(|diagnostic| diagnostic.is_error);
    let words = errors.take(MAX_PROBLEMS).map(|error| [error.message].into_iter().chain(error.help).collect());
    words.map(|parts: Vec<String>| parts.join(": ")).collect::<Vec<String>>().join("\n")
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
            help: help.clone(),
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
