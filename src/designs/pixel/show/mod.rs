//! From the project's list of shows to the flash's bytes.
//!
//! [`playlist`] reads the list. [`builder`] compiles each entry to a [`Show`], and packs the frames of clips.
//! [`format`](mod@format) lays the shows out as the loader reads them.

pub mod builder;
pub mod clip;
pub mod controls;
pub mod effects;
pub mod format;
pub mod header;
mod layers;
pub mod playback;
pub mod playlist;

use crate::designs::pixel::compiler::runtime::{Moment, Runtime};
use crate::designs::pixel::compiler::{Compiled, Layer};
use crate::designs::pixel::isa::ONE;
use format::Record;
use playback::{Playback, Transition};

/// A fade through black takes no more than one part in this many of a show.
const FADE_SHARE: u32 = 4;

/// A show that is ready to play.
#[derive(Clone, Debug)]
pub struct Show {
    pub program: Compiled,
    /// The least from one frame's start to the next.
    pub frame_cycles: u64,
    /// Without it, the show stays until the button is pressed.
    pub stay_ms: Option<u32>,
    /// What messages name it by, if it is an upload or is played in the studio.
    pub hash: Option<u32>,
    /// What it was compiled from.
    pub layers: Vec<Layer>,
    pub is_listed: bool,
    /// The runtime does its `then` when its time is up.
    pub has_then: bool,
}

impl Show {
    pub fn record(&self, playback: &Playback) -> Record {
        self.record_from(playback, Moment::FirstFrame)
    }

    fn record_from(&self, playback: &Playback, first_moment: Moment) -> Record {
        let share = if playback.transition == Transition::Black { FADE_SHARE } else { 1 };
        let fade_ms = self.stay_ms.map_or(playback.fade_ms, |stay| playback.fade_ms.min(stay / share));
        let mut executable = self.program.executable.clone();
        executable.set_parameters(&[
            fade_ms,
            self.stay_ms.unwrap_or(0),
            self.has_then.into(),
            first_moment as u32 * ONE as u32,
        ]);
        Record {
            displaces_runtime: self.program.runtime != Runtime::Resident,
            ..Record::of(executable, self.frame_cycles)
        }
    }

    /// An uploaded show stays until the button is pressed, and does not begin in the dark. Only
    /// [`Moment::FirstUploadedFrame`] makes it another show than the one that it replaces.
    pub fn uploaded_record(&self, playback: &Playback, first_moment: Moment) -> Record {
        let fade_ms = if playback.transition == Transition::Dissolve { playback.fade_ms } else { 0 };
        Show { stay_ms: None, ..self.clone() }.record_from(&Playback { fade_ms, ..*playback }, first_moment)
    }
}
