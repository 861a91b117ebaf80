//! Help for a statement that is unknown or badly written.

use crate::designs::sequencer::pattern::glow::lexer::Token;
use crate::designs::sequencer::pattern::glow::syntax::STATEMENTS;
use crate::support::diagnostic::Diagnostic;

pub fn unknown_statement<'a>(name: &str, pieces: impl Iterator<Item = &'a str>) -> Diagnostic {
    let error = Diagnostic::error(format!("unknown statement `{name}`"));
    match name {
        "delay" | "sleep" | "pause" => error.help("did you mean `wait`?"),
        "loop" => error.help("did you mean `repeat` or `forever`?"),
        _ => error.suggest(
            name,
            pieces.chain(STATEMENTS).chain(["word"]),
            format!("a line begins with one of: {}", STATEMENTS.join(", ")),
        ),
    }
}

/// An example of the statement that begins with this word.
pub fn usage(first: &Token) -> Option<&'static str> {
    const EXAMPLES: [&str; 17] = [
        "led 0..5 red at 25%` or `led 3 #ff8000",
        "wait 250ms` or `wait 2s",
        "repeat 5 { ... }",
        "forever { ... }",
        "for i in 0..5 { ... }",
        "together { ... }",
        "chase up 2",
        "fade from 1 to 192 step 2",
        "gradient all red to blue",
        "sweep 4 at 25%",
        "palette 0 red",
        "points only 0, 4 spread",
        "timer on 6h off 18h",
        "brightness 25%",
        "let name = 250ms",
        "define name(color) { ... }",
        "word 400FF00F",
    ];
    EXAMPLES.into_iter().find(|example| example.split(' ').next().is_some_and(|keyword| first.is(keyword)))
}
