//! Results go to standard output; progress and diagnostics go to standard error.

use crate::support::diagnostic::{Diagnostic, Report, printable};
use crate::toolchain::Progress;
use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

static IS_STDOUT_CLOSED: AtomicBool = AtomicBool::new(false);

/// Standard output, which notes when its pipe breaks.
pub struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write(bytes).inspect_err(note_broken_pipe)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush().inspect_err(note_broken_pipe)
    }
}

fn note_broken_pipe(error: &io::Error) {
    IS_STDOUT_CLOSED.fetch_or(error.kind() == io::ErrorKind::BrokenPipe, Ordering::Relaxed);
}

/// Whoever reads standard output, such as `head`, has had enough.
pub fn is_stdout_closed() -> bool {
    IS_STDOUT_CLOSED.load(Ordering::Relaxed)
}

pub fn result(text: &str) -> Result<()> {
    Ok(writeln!(Stdout, "{}", printable(text))?)
}

/// Lines that have the escape codes of their colours, and no text of the user's.
pub fn picture(lines: &[String]) -> Result<()> {
    Ok(writeln!(Stdout, "{}", lines.join("\n"))?)
}

pub fn note(text: &str) {
    note_styled(&printable(text));
}

/// The text is none of the user's, and may have escape codes.
pub fn note_styled(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

pub fn report(report: &Report) {
    if !report.diagnostics.is_empty() {
        note_styled(&format!("{}\n", report.styled()));
    }
}

pub fn warn(message: &str, help: &str) {
    report(&Report { diagnostics: vec![Diagnostic::warning(message).help(help)], ..Report::default() });
}

pub fn styled(error: &anyhow::Error) -> String {
    Report::of(error).styled()
}

pub fn error(error: &anyhow::Error) {
    note_styled(&styled(error));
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
