//! Effects' files, and the built-in effects.

use crate::designs::pixel::compiler::{Layer, PAINTING_NAMES, listening_names};
use crate::support::diagnostic::{Diagnostic, Report, Source, failure};
use crate::support::exports::Export;
use crate::support::files::{decode_text, has_ending};
use crate::support::overlay::Overlay;
use anyhow::{Result, ensure};
use std::path::Path;

macro_rules! effects {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/patterns/pixel/", $name, ".js")))),*]
    };
}

pub const BUILT_IN: &[(&str, &str)] = effects![
    "rainbow",
    "fire",
    "candle",
    "fairy-lights",
    "cross-fade",
    "meteor",
    "plasma",
    "aurora",
    "ocean",
    "fireworks",
    "rain",
    "life",
    "ripples",
    "carnival",
    "breathe",
    "sunrise",
    "lava",
    "clouds",
    "lightning",
    "snow",
    "starfield",
    "confetti",
    "heartbeat",
    "scanner",
    "bounce",
    "pendulums",
    "candy-cane",
    "wipe",
    "stack",
    "fireflies",
    "embers",
    "moire",
    "tartan",
    "equalizer",
    "flag",
    "ribbons",
    "mosaic",
    "pinwheel",
    "radar",
    "orbits",
    "timer",
    "supernova",
    "snowflake",
    "tunnel",
    "helix",
    "slices",
    "slosh",
    "solid",
    "gradient",
    "chase",
    "twinkle",
    "sparkle",
    "spiral",
    "snowfall",
    "rising-bands",
    "spectrum",
    "level-meter",
    "beat-pulse",
    "spectrogram",
    "drum-rings",
    "beat-chase",
    "bass-fire",
    "pitch-color",
    "color-organ",
    "dance-floor",
    "shimmer",
    "sound-waves",
    "clock",
    "dawn",
    "flow",
    "bulbs",
    "candles",
    "white",
    "wake-up",
    "stairs",
    "bar",
    "strobe"
];

/// An effect on all the LEDs.
pub fn layer(source: Source) -> Layer {
    Layer { is_built_in: BUILT_IN.iter().any(|&(_, text)| text == source.text), ..Layer::of(source) }
}

/// Whether an effect has any of these names outside its comments.
fn names_any(text: &str, names: &[&str]) -> bool {
    let code = text.lines().filter_map(|line| line.split("//").next());
    code.flat_map(|line| line.split(|letter: char| !letter.is_alphanumeric())).any(|word| names.contains(&word))
}

pub fn takes_palette(text: &str) -> bool {
    names_any(text, &PAINTING_NAMES)
}

/// The shapes that an effect has a render function for, and whether it follows the sound.
pub fn tags(text: &str) -> Vec<&'static str> {
    let tags = [
        ("strip", vec!["render"]),
        ("matrix", vec!["render2D"]),
        ("3D", vec!["render3D"]),
        ("sound", listening_names()),
    ];
    tags.into_iter().filter(|(_, names)| names_any(text, names)).map(|(tag, _)| tag).collect()
}

/// It can cause a seizure, so no playlist leads to it unless the user has listed it.
pub const FLASHING: &str = "strobe";

/// Begins the show that `new` writes.
pub const FIRST: &str = BUILT_IN[0].1;

pub fn names() -> impl Iterator<Item = &'static str> {
    BUILT_IN.iter().map(|&(name, _)| name)
}

pub fn built_in(name: &str) -> Option<Source> {
    BUILT_IN
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
        .map(|&(name, text)| Source { name: name.into(), text: text.into() })
}

/// The error for a name that no built-in effect has.
pub fn unknown(name: &str) -> Option<Diagnostic> {
    let error = Diagnostic::error(format!("there is no file and no built-in effect `{name}`"));
    built_in(name).is_none().then(|| error.suggest(name, names(), "`glowgate effects` lists the built-in effects"))
}

/// Whether [`read`] is the reader for this file: to give its text, or to say why another controller's file has none.
pub fn is_effect_file(path: &Path) -> bool {
    ["js", "epe", "pbb"].iter().any(|ending| has_ending(path, ending)) || export_in(path, &Overlay::default()).is_some()
}

/// What another controller has saved in this file, whatever its name is now.
fn export_in(path: &Path, overlay: &Overlay) -> Option<Export> {
    // A pipe can be read only once.
    if !path.is_file() {
        return None;
    }
    match overlay.read_text(path) {
        Ok(source) => Export::of(&source.text),
        // A backup is often too large to be read.
        Err(_) => has_ending(path, "pbb").then_some(Export::Backup),
    }
}

/// The text of a `.js` file, of an `.epe` file, or else of the built-in effect of this name.
pub fn read(path: &Path, overlay: &Overlay) -> Result<Source> {
    let name = path.to_string_lossy();
    if !path.is_file() && path.extension().is_none() {
        return built_in(&name)
            .ok_or_else(|| Report { diagnostics: unknown(&name).into_iter().collect(), ..Report::default() }.into());
    }
    match export_in(path, overlay) {
        Some(Export::Pattern) => return exported(&overlay.read_text(path)?),
        Some(other) => {
            let source = Source { name: name.into_owned(), text: String::new() };
            return Err(Report { source, diagnostics: vec![other.refusal()] }.into());
        }
        None => {}
    }
    if ["glow", "mem"].iter().any(|ending| has_ending(path, ending)) {
        return Err(failure(
            format!("{name} is a pattern for `ring` or `star`"),
            "`pixel` takes effects, in .js and .epe files",
        ));
    }
    for (endings, flag) in [(&["gif", "png", "jpg", "jpeg", "webp", "bmp"][..], "image"), (&["fseq"], "sequence")] {
        let help = format!("give it after --{flag}, or as `{flag}` in a `[[show]]`");
        ensure!(
            !endings.iter().any(|ending| has_ending(path, ending)),
            failure(format!("{name} is not an effect"), help)
        );
    }
    let source = overlay.read_text(path)?;
    if has_ending(path, "epe") || Export::of(&source.text) == Some(Export::Pattern) {
        exported(&source)
    } else {
        Ok(source)
    }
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
