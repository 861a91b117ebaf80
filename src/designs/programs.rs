//! The abilities of a family that runs the user's programs: editing them, and listing them as shows.

use crate::led::palette::Palette;
use crate::preview::Control;
use crate::support::overlay::Overlay;
use anyhow::Result;
use std::path::Path;

/// Settings as a project file has them: each a key, and its value as TOML.
pub type Preset = &'static [(&'static str, &'static str)];

/// How well a file that is given alone suits a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    None,
    /// It reads such files.
    Possible,
    /// The file names it, or looks like one of its own.
    Likely,
    /// No other family reads such files.
    Certain,
}

/// A show that comes with Glowgate.
#[derive(Clone, Debug)]
pub struct BuiltIn {
    pub name: &'static str,
    /// The name of the file that a copy of it is written to.
    pub file: String,
    pub text: &'static str,
    /// What a gallery can be filtered by.
    pub tags: Vec<&'static str>,
}

impl BuiltIn {
    /// The comment that it begins with.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches(['/', '#', ' '])
    }
}

/// What `new` and the studio need of a family whose shows are programs.
pub trait Programs {
    fn fit(&self, file: &Path) -> Fit;
    /// The program that `new` writes beside a project file: its file name and its text.
    fn starter(&self) -> (&'static str, String);
    fn built_ins(&self) -> Vec<BuiltIn>;
    /// The manual of its language, in Markdown.
    fn reference(&self) -> &'static str;
    /// A program of any form as text to edit, and the extension of such a file.
    fn as_source(&self, file: &Path, overlay: &Overlay) -> Result<(String, &'static str)>;
}

/// Some LEDs that a newcomer may have, and the settings that a project for them begins with.
#[derive(Clone, Copy, Debug)]
pub struct Kit {
    pub title: &'static str,
    pub settings: Preset,
}

/// What `effects` and the studio need of a family that plays a list of shows on LEDs of any kind.
pub trait Playlists {
    /// The kinds of LEDs that a new project can begin from.
    fn kits(&self) -> &'static [Kit];
    /// The settings on which the built-in effects look their best.
    fn showcase(&self) -> Preset;
    /// The controls of an effect, as far as its text can be read.
    fn controls(&self, text: &str) -> Vec<Control>;
    fn takes_palette(&self, text: &str) -> bool;
    /// Each built-in palette, with its name and a few words on it.
    fn palettes(&self) -> Vec<(&'static str, &'static str, Palette)>;
}
