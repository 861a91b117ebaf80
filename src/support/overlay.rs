//! Unsaved text, which stands in for its files.

use super::diagnostic::Source;
use super::files::{self, TEXT_LIMIT, decode_text};
use anyhow::Result;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

/// The text of each file that is not to be read from the disk. The default has none.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Overlay(BTreeMap<PathBuf, String>);

/// The path without its `.` parts, so that `./a.js` and `a.js` name the same file.
pub fn normalized(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != Component::CurDir).collect()
}

impl Overlay {
    /// The same, with this text for one file.
    pub fn with(mut self, path: &Path, text: &str) -> Overlay {
        self.0.insert(normalized(path), text.to_owned());
        self
    }

    pub fn texts(&self) -> impl Iterator<Item = (&PathBuf, &String)> {
        self.0.iter()
    }

    /// As [`files::read_limited`]. The limit is for the disk: whoever makes an overlay limits its texts.
    pub fn read_limited(&self, path: &Path, limit: u64) -> Result<Vec<u8>> {
        self.0.get(&normalized(path)).map_or_else(|| files::read_limited(path, limit), |text| Ok(text.clone().into()))
    }

    pub fn read_text(&self, path: &Path) -> Result<Source> {
        Ok(decode_text(&path.display().to_string(), &self.read_limited(path, TEXT_LIMIT)?))
    }
}
