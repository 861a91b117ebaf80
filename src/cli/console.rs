//! Results go to standard output; progress and diagnostics go to standard error.

use crate::support::diagnostic::{Diagnostic, Report};
use crate::toolchain::Progress;
use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::Write;
use std::time::Duration;

pub fn result(text: &str) -> Result<()> {
    Ok(writeln!(std::io::stdout(), "{text}")?)
}

pub fn note(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

pub fn report(report: &Report) {
    if !report.diagnostics.is_empty() {
        note(&format!("{}\n", report.styled()));
    }
}

pub fn warn(message: &str, help: &str) {
    report(&Report { diagnostics: vec![Diagnostic::warning(message).help(help)], ..Report::default() });
}

pub fn styled(error: &anyhow::Error) -> String {
    Report::of(error).styled()
}

pub fn error(error: &anyhow::Error) {
    note(&styled(error));
}

/// Runs slow work. Its steps show as a spinner on a terminal, and as lines elsewhere.
pub fn with_progress<T>(work: impl FnOnce(Progress) -> T) -> T {
    let spinner = ProgressBar::new_spinner();
    spinner.set_style(
        ProgressStyle::with_template("{spinner} {msg} ({elapsed})")
            .unwrap_or_else(|_| ProgressStyle::default_spinner()),
    );
    let outcome = work(&|step| {
        if spinner.is_hidden() {
            note(step);
        } else {
            spinner.set_message(step.to_owned());
            spinner.enable_steady_tick(Duration::from_millis(100));
        }
    });
    spinner.finish_and_clear();
    outcome
}
