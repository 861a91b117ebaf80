//! Effects' files, and the built-in effects.

use crate::support::diagnostic::{Source, failure, nearest};
use crate::support::files::{decode_text, has_ending, read_text};
use anyhow::Result;
use std::path::Path;

macro_rules! effects {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/patterns/pixel/", $name, ".js")))),*]
    };
}

const BUILT_IN: [(&str, &str); 10] = effects![
    "rainbow",
    "fire",
    "fairy-lights",
    "meteor",
    "plasma",
    "candle",
    "aurora",
    "ripples",
    "cross-fade",
    "carnival"
];

/// Begins the show that `new` writes.
pub const FIRST: &str = BUILT_IN[0].1;

pub fn names() -> impl Iterator<Item = &'static str> {
    BUILT_IN.into_iter().map(|(name, _)| name)
}

pub fn built_in(name: &str) -> Option<Source> {
    BUILT_IN
        .into_iter()
        .find(|&(known, _)| known == name)
        .map(|(name, text)| Source { name: name.into(), text: text.into() })
}

pub fn is_effect_file(path: &Path) -> bool {
    has_ending(path, "js") || has_ending(path, "epe")
}

/// The text of a `.js` file, of an `.epe` file, or else of the built-in effect of this name.
pub fn read(path: &Path) -> Result<Source> {
    let name = path.to_string_lossy();
    if !path.is_file() && path.extension().is_none() {
        let all = || format!("the built-in effects are {}", names().collect::<Vec<&str>>().join(", "));
        let help = nearest(&name, names()).map_or_else(all, |known| format!("did you mean `{known}`?"));
        return built_in(&name)
            .ok_or_else(|| failure(format!("there is no file and no built-in effect `{name}`"), help));
    }
    if ["glow", "mem"].iter().any(|ending| has_ending(path, ending)) {
        return Err(failure(
            format!("{name} is a pattern for `ring` or `star`"),
            "`pixel` takes effects, in .js and .epe files",
        ));
    }
    let source = read_text(path)?;
    if has_ending(path, "epe") { exported(&source) } else { Ok(source) }
}

/// The text inside a file that a Pixelblaze has exported.
pub fn exported(file: &Source) -> Result<Source> {
    const HELP: &str = "export the pattern again, or paste its code into a .js file";
    let json: serde_json::Value = serde_json::from_str(&file.text)
        .map_err(|error| failure(format!("{} is not an .epe file: {error}", file.name), HELP))?;
    let text = json["sources"]["main"]
        .as_str()
        .ok_or_else(|| failure(format!("{} has no code in `sources.main`", file.name), HELP))?;
    Ok(decode_text(&file.name, text.as_bytes()))
}
