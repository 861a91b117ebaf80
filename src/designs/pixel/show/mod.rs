//! From the project's list of shows to the flash's bytes.
//!
//! [`playlist`] reads the list. [`builder`] compiles each entry to a [`Show`], and packs the frames of clips.
//! [`format`](mod@format) lays the shows out as the loader reads them.

pub mod builder;
pub mod clip;
pub mod controls;
pub mod effects;
pub mod format;
mod layers;
pub mod playback;
pub mod playlist;

use crate::designs::pixel::compiler::Compiled;
use format::Record;

/// A fade takes no more than one part in this many of a show.
const FADE_SHARE: u32 = 4;

/// A show that is ready to play.
#[derive(Clone, Debug)]
pub struct Show {
    pub program: Compiled,
    /// The least from one frame's start to the next.
    pub frame_cycles: u64,
    /// Without it, the show stays until the button is pressed.
    pub stay_ms: Option<u32>,
}

impl Show {
    pub fn name(&self) -> &str {
        &self.program.report.source.name
    }

    pub fn record(&self, fade_ms: u32, fades_in: bool) -> Record {
        let executable = &self.program.executable;
        let (mut words, fade_ms) =
            (executable.words.clone(), self.stay_ms.map_or(fade_ms, |stay| fade_ms.min(stay / FADE_SHARE)));
        if let Some(address) = executable.schedule {
            let schedule = [if fades_in { fade_ms } else { 0 }, self.stay_ms.unwrap_or(0), fade_ms];
            words[address..][..schedule.len()].copy_from_slice(&schedule);
        }
        Record { words, code_words: executable.code_words(), frame_cycles: self.frame_cycles }
    }
}

/// In the order of the flash: the first show as it begins at power-up, the others, and the first again.
pub fn records(shows: &[Show], fade_ms: u32) -> Vec<Record> {
    let shows = shows.iter().chain(shows.first()).enumerate();
    shows.map(|(index, show)| show.record(fade_ms, index > 0)).collect()
}
