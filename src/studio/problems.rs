//! Errors and warnings, as the page marks them.

use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::drafts::normalized;
use serde::Serialize;

const MAX_PROBLEMS: usize = 100;

#[derive(Serialize)]
pub struct Problem {
    file: String,
    is_error: bool,
    message: String,
    help: Option<String>,
    /// From 1.
    line: Option<usize>,
    /// Counted in UTF-16 units, as JavaScript's strings are.
    span: Option<(usize, usize)>,
}

pub fn of_report(report: &Report) -> Vec<Problem> {
    let source = &report.source;
    let units = |offset: usize| source.text.get(..offset).map(|before| before.encode_utf16().count());
    let problem = |Diagnostic { is_error, message, span, help }: &Diagnostic| {
        let in_units = span.as_ref().and_then(|span| units(span.start).zip(units(span.end)));
        Problem {
            file: super::workspace::name_of(&normalized(source.name.as_ref())),
            is_error: *is_error,
            message: message.clone(),
            help: help.clone(),
            line: in_units.and(span.as_ref()).map(|span| source.line_of(span.start)),
            span: in_units,
        }
    };
    report.diagnostics.iter().take(MAX_PROBLEMS).map(problem).collect()
}

pub fn of_error(error: &anyhow::Error) -> Vec<Problem> {
    of_report(&Report::of(error))
}
