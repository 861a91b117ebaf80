//! The shows in `patterns/`, built into the program.

use super::Pattern;
use crate::designs::sequencer::strings::{Shape, Strings};
use crate::support::diagnostic::Report;

macro_rules! shows {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/patterns/", $name, ".glow")))),*]
    };
}

/// Each show's name and text. The first four of a design are its default sets.
pub const SHOWS: &[(&str, &str)] = shows![
    "ring/rainbow",
    "ring/comets",
    "ring/confetti",
    "ring/breathe",
    "ring/scanner",
    "ring/hourglass",
    "ring/heartbeat",
    "star/burst",
    "star/spiral",
    "star/twinkle",
    "star/beacon",
    "star/snowflake",
    "strip/sunrise",
    "strip/marquee",
];

/// The shows that were made for a design, defaults first.
pub fn shows_for(shape: Shape) -> impl Iterator<Item = (&'static str, &'static str)> {
    SHOWS.iter().copied().filter(move |(name, _)| name.starts_with(shape.name()))
}

/// Built-in set 0 to 3, fitted to the strings.
pub fn default_set(strings: &Strings, index: usize) -> Result<Pattern, Report> {
    let (name, text) = shows_for(strings.shape).nth(index).unwrap_or_default();
    super::parse(&format!("patterns/{name}.glow"), text.as_bytes(), Some(strings))
}
