//! A design before its settings are known.

use crate::board::clock::ClockRate;
use crate::board::{BoardSpec, Constraints};
use crate::designs::design::Design;
use crate::preview::Control;
use crate::settings::Settings;
use crate::settings::keys::{self, Key};
use crate::settings::value::{Content, Value};
use crate::sim::stimulus::Flag;
use anyhow::{Result, bail};
use std::fmt::Debug;
use std::path::Path;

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
    /// What a copy of it is called.
    pub file: String,
    pub text: &'static str,
}

impl BuiltIn {
    /// The comment that it begins with.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches(['/', '#', ' '])
    }
}

/// Some LEDs that a newcomer may have, and the settings that a project for them begins with.
#[derive(Clone, Copy, Debug)]
pub struct Kit {
    pub title: &'static str,
    /// Each a key, and its value as TOML.
    pub settings: &'static [(&'static str, &'static str)],
}

/// What a name such as `ring` stands for.
pub trait Family: Debug + Sync {
    fn name(&self) -> &'static str;
    /// What it is for, in a few words.
    fn summary(&self) -> &'static str;
    /// Its own keys, in the order of a new project file.
    fn own_keys(&self) -> Vec<Key>;
    fn runs_on(&self, _board: &BoardSpec) -> bool {
        true
    }

    /// Its default pins.
    fn constraints(&self) -> Constraints;
    /// The design, without its content. Mistakes go to the settings' report, and a default stands in.
    fn read(&self, settings: &mut Settings, board: &BoardSpec, rate: ClockRate) -> Box<dyn Design>;

    /// The flags of `sim` that are its own.
    fn flags(&self) -> &'static [&'static Flag] {
        &[]
    }

    fn fit(&self, _file: &Path) -> Fit {
        Fit::None
    }

    /// Whether its designs have a [`Feed`](super::Feed).
    fn takes_streams(&self) -> bool {
        false
    }

    /// It runs from the internal oscillator unless told otherwise, on a board that has one.
    fn prefers_internal_clock(&self) -> bool {
        false
    }

    /// What `new` sets although it is not the default: each a key, and its value as TOML.
    fn recommended(&self) -> &'static [(&'static str, &'static str)] {
        &[]
    }

    /// The show that `new` writes beside a project file: its name and its text.
    fn first_show(&self) -> Option<(&'static str, String)> {
        None
    }

    fn built_ins(&self) -> Vec<BuiltIn> {
        Vec::new()
    }

    /// The settings on which those look their best.
    fn showcase(&self) -> &'static [(&'static str, &'static str)] {
        &[]
    }

    /// What it drives, if it is for LEDs of any kind and not for one board.
    fn kits(&self) -> &'static [Kit] {
        &[]
    }

    /// The manual of its language, in Markdown.
    fn reference(&self) -> &'static str {
        ""
    }

    /// A program of any form as text to edit, and the ending of such a file.
    fn editable(&self, file: &Path) -> Result<(String, &'static str)> {
        bail!("the {} does not run {}", self.name(), file.display())
    }

    /// Those of a program, as far as it can be read.
    fn controls(&self, _text: &str) -> Vec<Control> {
        Vec::new()
    }

    /// Each one's name, and a few words on it.
    fn palettes(&self) -> Vec<(&'static str, &'static str)> {
        Vec::new()
    }

    /// Whether its projects list `[[show]]` tables.
    fn has_playlist(&self) -> bool {
        self.own_keys().iter().any(|key| key.name == "show")
    }

    /// The settings that `--image` and the like stand for.
    fn content_settings(&self, content: &[(Content, String)]) -> Vec<(&'static str, Value)> {
        let key = |kind: Content| match kind {
            Content::Image if !self.has_playlist() => "images",
            Content::Text if !self.has_playlist() => "text",
            _ => "show",
        };
        let setting = |name: &'static str| {
            let given: Vec<(Content, String)> =
                content.iter().filter(|(kind, _)| key(*kind) == name).cloned().collect();
            given.first()?;
            Some((
                name,
                if name == "show" {
                    Value::shows(given)
                } else {
                    Value::texts(given.into_iter().map(|(_, text)| text))
                },
            ))
        };
        ["images", "text", "show"].into_iter().filter_map(setting).collect()
    }

    /// The key that lists a project's programs, and its value for these.
    fn listing(&self, files: Vec<String>) -> (&'static str, Value) {
        ("patterns", Value::texts(files))
    }

    /// Settings that between them use all its logic, each as project file lines separated by `;`.
    /// The tests that every design must pass are run on each.
    #[cfg(test)]
    fn samples(&self) -> &'static [&'static str];

    fn keys(&self) -> Vec<Key> {
        [vec![keys::BOARD, keys::CLOCK], self.own_keys(), vec![keys::PCF]].concat()
    }
}
