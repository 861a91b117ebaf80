//! Errors and warnings that point into a user's file, rendered as rustc renders its own.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::{fmt, ops::Range};

/// A range of bytes in a [`Source`].
pub type Span = Range<usize>;

/// A report shows this many diagnostics, and only counts the rest.
const MAX_SHOWN: usize = 25;
/// After this many errors in a row, a parser may as well stop.
const MAX_ERRORS: usize = 100;
/// Messages are cut to this length, since they quote the file, which may hold anything.
const MAX_MESSAGE_LENGTH: usize = 2000;
/// A longer name is cut before it is compared, which bounds the time that a suggestion takes.
const MAX_NAME_LENGTH: usize = 64;

/// A decoded text file.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// The line that a byte is on, from 1.
    pub fn line_of(&self, offset: usize) -> usize {
        1 + self.text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub is_error: bool,
    pub message: String,
    pub span: Option<Span>,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        let message = message.into().chars().take(MAX_MESSAGE_LENGTH).collect();
        Self { is_error: true, message, span: None, help: None }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(message) }
    }

    pub fn at(self, span: impl Into<Option<Span>>) -> Self {
        Self { span: span.into(), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Helps with the name among `known` that `typed` was probably meant to be, or else with `otherwise`.
    pub fn suggest<'a>(
        self,
        typed: &str,
        known: impl IntoIterator<Item = &'a str>,
        otherwise: impl Into<String>,
    ) -> Self {
        match nearest(typed, known) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self.help(otherwise),
        }
    }

    fn render(&self, source: &Source) -> String {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let shown = self.span.clone().filter(|_| !source.text.is_empty());
        let title = match (&shown, source.name.as_str()) {
            (None, name) if !name.is_empty() => format!("{name}: {}", self.message),
            _ => self.message.clone(),
        };
        let mut group = Group::with_title(level.primary_title(printable(&title)));
        if let Some(span) = shown {
            let marked = AnnotationKind::Primary.span(span);
            group = group.element(Snippet::source(&source.text).path(printable(&source.name)).annotation(marked));
        }
        if let Some(help) = &self.help {
            group = group.element(Level::HELP.message(printable(help)));
        }
        Renderer::styled().render(&[group])
    }
}

/// The text with each control character spelt out, but for line ends and tabs, so that a terminal obeys none.
pub fn printable(text: &str) -> String {
    let is_plain = |letter: char| !letter.is_control() || ['\n', '\t'].contains(&letter);
    text.chars()
        .map(|letter| if is_plain(letter) { letter.into() } else { letter.escape_default().to_string() })
        .collect()
}

/// The name that is fewest edits from `typed`, if it is near enough to be a typing mistake.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(MAX_NAME_LENGTH).collect();
    let max_edits = (typed.len() + 1) / 3;
    let distances = known.into_iter().map(|name| (strsim::osa_distance(&typed, &name.to_lowercase()), name));
    distances.filter(|&(edits, _)| edits <= max_edits.max(1)).min_by_key(|&(edits, _)| edits).map(|(_, name)| name)
}

/// Everything that was found in one file. Its `Display` is plain text.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub source: Source,
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    /// Any error, as a report.
    pub fn of(error: &anyhow::Error) -> Report {
        let plain = || Report { diagnostics: vec![Diagnostic::error(format!("{error:#}"))], ..Report::default() };
        error.downcast_ref::<Report>().map_or_else(plain, Report::clone)
    }

    pub fn new(source: Source) -> Self {
        Self { source, diagnostics: Vec::new() }
    }

    /// Adds a diagnostic, unless the same one is already there.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        if !self.diagnostics.iter().take(MAX_SHOWN).any(|known| *known == diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn has_too_many_errors(&self) -> bool {
        self.diagnostics.iter().rev().take(MAX_ERRORS).filter(|diagnostic| diagnostic.is_error).count() == MAX_ERRORS
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.is_error)
    }

    /// The diagnostics in file order, with terminal colours.
    pub fn styled(&self) -> String {
        let mut shown: Vec<&Diagnostic> = self.diagnostics.iter().collect();
        shown.sort_by_key(|diagnostic| !diagnostic.is_error);
        shown.truncate(MAX_SHOWN);
        shown.sort_by_key(|diagnostic| diagnostic.span.as_ref().map_or(usize::MAX, |span| span.start));
        let mut parts: Vec<String> = shown.iter().map(|diagnostic| diagnostic.render(&self.source)).collect();
        if self.diagnostics.len() > MAX_SHOWN {
            let (more, name) = (self.diagnostics.len() - MAX_SHOWN, printable(&self.source.name));
            parts.push(format!("and at least {more} more in {name}"));
        }
        parts.join("\n\n")
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", anstream::adapter::strip_str(&self.styled()))
    }
}

impl std::error::Error for Report {}

/// An error with advice, and no place in a file.
pub fn failure(message: impl Into<String>, help: impl Into<String>) -> anyhow::Error {
    let diagnostics = vec![Diagnostic::error(message).help(help)];
    Report { source: Source::default(), diagnostics }.into()
}

/// A mistake in the command line that shows only once the design is known. The program exits with 2 for it.
#[derive(Debug)]
pub struct WrongUsage(pub String);

impl fmt::Display for WrongUsage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for WrongUsage {}
