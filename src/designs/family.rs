//! A design before its settings are known.

use crate::board::clock::ClockRate;
use crate::board::{BoardSpec, Constraints};
use crate::designs::design::Design;
use crate::settings::Settings;
use crate::settings::keys::{self, Key};
use crate::settings::value::Value;
use crate::sim::stimulus::Flag;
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
