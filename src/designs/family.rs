//! A design before its settings are known.

use crate::board::BoardSpec;
use crate::board::clock::ClockRate;
use crate::designs::design::Design;
use crate::designs::programs::{BuiltIn, Fit, Playlists, Preset, Programs};
use crate::settings::Settings;
use crate::settings::keys::{self, Key};
use crate::settings::value::{Content, Value};
use crate::sim::stimulus::Flag;
use std::fmt::Debug;
use std::path::Path;

/// The plain facts about a family.
#[derive(Clone, Copy, Debug)]
pub struct FamilyInfo {
    pub name: &'static str,
    /// What it is for, in a few words.
    pub summary: &'static str,
    /// It uses the SPRAM or the DSPs, which only an UltraPlus has.
    pub needs_ultra_plus: bool,
    /// It runs from the internal oscillator unless told otherwise, on a board that has one.
    pub prefers_internal_clock: bool,
    /// Its designs implement [`Streaming`](super::Streaming).
    pub takes_streams: bool,
    /// Its own flags of `sim`. A family that lists any implements [`SimFlags`](super::SimFlags).
    pub flags: &'static [&'static Flag],
    /// What `new` sets although it is not the default.
    pub recommended: Preset,
    /// The ports that exist only once they are given pins, each with a comment.
    pub optional_ports: &'static [(&'static str, String)],
}

impl FamilyInfo {
    /// A family with no special needs, to be extended with `..`.
    pub const fn new(name: &'static str, summary: &'static str) -> FamilyInfo {
        FamilyInfo {
            name,
            summary,
            needs_ultra_plus: false,
            prefers_internal_clock: false,
            takes_streams: false,
            flags: &[],
            recommended: &[],
            optional_ports: &[],
        }
    }
}

/// What a name such as `ring` stands for.
pub trait Family: Debug + Sync {
    fn info(&self) -> FamilyInfo;
    /// Its own keys, in the order of a new project file.
    fn own_keys(&self) -> Vec<Key>;
    /// The design, without its content. Mistakes go to the settings' report, and a default stands in.
    fn read(&self, settings: &mut Settings, board: &BoardSpec, rate: ClockRate) -> Box<dyn Design>;

    /// `Some` if it runs programs that the user writes.
    fn programs(&self) -> Option<&dyn Programs> {
        None
    }

    /// `Some` if its projects list `[[show]]` tables.
    fn playlists(&self) -> Option<&dyn Playlists> {
        None
    }

    /// Settings that between them use all its logic, each as project file lines separated by `;`.
    /// The tests that every design must pass are run on each.
    #[cfg(test)]
    fn samples(&self) -> &'static [&'static str];
}

impl dyn Family + '_ {
    pub fn name(&self) -> &'static str {
        self.info().name
    }

    pub fn runs_on(&self, board: &BoardSpec) -> bool {
        board.ultra_plus || !self.info().needs_ultra_plus
    }

    /// Its own keys, and those that every design has.
    pub fn keys(&self) -> Vec<Key> {
        [vec![keys::board(), keys::CLOCK], self.own_keys(), vec![keys::PCF]].concat()
    }

    pub fn has_playlist(&self) -> bool {
        self.playlists().is_some()
    }

    /// How well a file that is given alone suits it.
    pub fn fit(&self, file: &Path) -> Fit {
        self.programs().map_or(Fit::None, |programs| programs.fit(file))
    }

    /// The programs that come with it, if it runs any.
    pub fn built_ins(&self) -> Vec<BuiltIn> {
        self.programs().map(Programs::built_ins).unwrap_or_default()
    }

    /// The key that lists a project's programs.
    pub fn programs_key(&self) -> &'static str {
        if self.has_playlist() { "show" } else { "patterns" }
    }

    /// That key, and the value that lists these files.
    pub fn programs_setting(&self, files: Vec<String>) -> (&'static str, Value) {
        let value = if self.has_playlist() {
            Value::shows(files.into_iter().map(|file| (Content::Effect, file)))
        } else {
            Value::texts(files)
        };
        (self.programs_key(), value)
    }

    /// The settings that `--image` and the like stand for.
    pub fn content_settings(&self, content: &[(Content, String)]) -> Vec<(&'static str, Value)> {
        let key_for = |kind: Content| match kind {
            Content::Image if !self.has_playlist() => "images",
            Content::Text if !self.has_playlist() => "text",
            _ => "show",
        };
        let mut settings = Vec::new();
        for key in ["images", "text", "show"] {
            let given: Vec<(Content, String)> =
                content.iter().filter(|(kind, _)| key_for(*kind) == key).cloned().collect();
            if given.is_empty() {
                continue;
            }
            let texts = given.iter().map(|(_, text)| text.clone());
            settings.push((key, if key == "show" { Value::shows(given) } else { Value::texts(texts) }));
        }
        settings
    }
}
