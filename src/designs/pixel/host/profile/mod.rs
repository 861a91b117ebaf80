//! Plays one show for a while, for what `check` says of it.

mod peak;
mod summary;
mod warnings;

use crate::designs::pixel::compiler::Compiled;
use crate::designs::pixel::isa::SOUND_WORDS;
use crate::designs::pixel::model::machine::{Observer, Stop};
use crate::designs::pixel::model::player::Player;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::Show;
use crate::sim::sound::Sound;
use crate::sim::surroundings::Surroundings;
use jiff::civil::{DateTime, datetime};
use peak::Peak;
use std::collections::BTreeSet;
use std::ops::Range;

/// How long `check` plays a show.
pub const WATCHED_US: u64 = 4_000_000;
/// Any will do, as long as `check` says the same whenever it is run.
const PROFILED_TIME: DateTime = datetime(2030, 12, 28, 20, 48, 36, 0);
const STEP_US: u64 = 1000;

pub struct Profile<'a> {
    show: &'a Compiled,
    /// The least from one frame's start to the next.
    frame_cycles: u64,
    /// Those of each layer, and last those that join them.
    layer_cycles: Vec<u64>,
    /// Those of the sound program, which has these words.
    sound_words: Range<usize>,
    sound_cycles: u64,
    /// Which of those is running.
    layer: usize,
    /// The frame loop lies below this address.
    first_routine: usize,
    /// For each word of the effect's own code: its cycles, with those of the library that it called.
    cycles: Vec<u64>,
    /// The latest such word.
    own_address: usize,
    missed: BTreeSet<usize>,
    ending: Option<Stop>,
    frames: usize,
    /// From the first frame to the last.
    frames_us: u64,
    peak: Peak,
    least_allowed: f32,
    /// Some frame differed from the first.
    has_moved: bool,
}

impl Observer for Profile<'_> {
    fn executed(&mut self, address: usize, cycles: u64) {
        let Some(span) = self.show.executable.spans.get(address) else {
            let joining = self.layer_cycles.len() - 1;
            *if self.sound_words.contains(&address) {
                &mut self.sound_cycles
            } else {
                &mut self.layer_cycles[joining]
            } += cycles;
            return;
        };
        if span.is_some() {
            self.own_address = address;
        }
        let entries = &self.show.executable.layer_entries;
        if address < self.first_routine {
            self.layer = entries.len();
        } else if self.layer == entries.len() {
            self.layer = entries.iter().position(|&entry| entry == address).unwrap_or(self.layer);
        }
        self.layer_cycles[self.layer] += cycles;
        if entries.is_empty() || self.layer < entries.len() {
            self.cycles[self.own_address] += cycles;
        }
    }

    fn missed(&mut self, address: usize) {
        if address < self.cycles.len() {
            self.missed.insert(address);
        }
    }
}

/// A device that has only this show, hears the built-in beat, and knows the time.
fn playing_alone(design: &Pixel, show: &Show) -> Player {
    let mut player = Player::new(design, design.records_alone(&Show { stay_ms: None, ..show.clone() }));
    let sound = design.lights.inputs.microphone.map(|_| Sound::demo());
    player.surround(&Surroundings { sound, ..Surroundings::default() }, None);
    player.command(&design.time_message(Some(PROFILED_TIME)), 0);
    player
}

/// The most that a show draws, going by its first `watched_us`. It is quicker than a [`Profile`], which watches every instruction.
pub fn peak_ma(design: &Pixel, show: &Show, watched_us: u64) -> u64 {
    let (mut player, mut peak) = (playing_alone(design, show), Peak::default());
    while let Some(shown_us) = player.next_refresh(watched_us, &mut ()) {
        peak.watch(&design.lights, &player, shown_us < watched_us / 2);
    }
    peak.milliamps(&design.lights)
}

impl<'a> Profile<'a> {
    pub fn of(design: &Pixel, show: &'a Show, watched_us: u64) -> Profile<'a> {
        let (mut player, mut first_us) = (playing_alone(design, show), None);
        let Show { program: ref show, frame_cycles, .. } = *show;
        let entries = show.executable.routine_names.keys().copied().filter(|&address| address > 0);
        let mut profile = Profile {
            show,
            frame_cycles,
            layer_cycles: vec![0; show.executable.layer_entries.len() + 1],
            layer: show.executable.layer_entries.len(),
            first_routine: entries.min().unwrap_or(usize::MAX),
            cycles: vec![0; show.executable.code_words()],
            sound_cycles: 0,
            sound_words: design.lights.inputs.microphone.map_or(0..0, |_| SOUND_WORDS),
            own_address: 0,
            missed: BTreeSet::new(),
            ending: None,
            frames: 0,
            frames_us: 0,
            peak: Peak::default(),
            least_allowed: 1.0,
            has_moved: false,
        };
        let mut first_frame = None;

        for until_us in (0..watched_us).step_by(STEP_US as usize) {
            while let Some(shown_us) = player.next_refresh(until_us, &mut profile) {
                profile.peak.watch(&design.lights, &player, shown_us < watched_us / 2);
                profile.least_allowed = profile.least_allowed.min(player.allowed);
                if player.frames > profile.frames {
                    profile.has_moved |= *first_frame.get_or_insert_with(|| player.frame().to_vec()) != player.frame();
                    (profile.frames, profile.frames_us) = (player.frames, shown_us - *first_us.get_or_insert(shown_us));
                }
            }
            if let Some((stop, address)) = player.ending {
                profile.ending = Some(stop);
                profile.executed(address.min(show.executable.code_words() - 1), 0);
                break;
            }
        }
        profile
    }

    fn is_layered(&self) -> bool {
        !self.show.executable.layer_entries.is_empty()
    }
}
