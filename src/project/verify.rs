//! Compares what an engine's pins show with what the model shows.

use super::simulation::Simulation;
use crate::blocks::button::REARM_US;
use crate::designs::{Hardware, Plan};
use crate::sim::Engine;
use crate::sim::bench::PRESS_US;
use crate::sim::sound::Sound;
use crate::sim::stimulus::{Action, ButtonId, Event, Stimulus};
use crate::sim::surroundings::Surroundings;
use crate::sim::trace::{HELD_US, Recording, default_slack_us};
use crate::toolchain::Progress;
use anyhow::{Result, bail, ensure};

/// After a press, this many pictures of the last show may still come before the next show's first.
const MAX_LEFTOVER_PICTURES: usize = 3;

/// What was found to agree.
pub struct Verdict {
    pub notes: Vec<String>,
    pub shows: usize,
    pub pictures: usize,
    pub end_us: u64,
}

/// Plays each of the design's sets or pictures for about `each_us`, stepping on with the button.
/// A microphone hears [`Sound::demo`].
pub fn tour(hardware: &Hardware, each_us: u64) -> Stimulus {
    let Plan { shows, lead_us, flags, .. } = hardware.design.verify_plan(&hardware.platform.pinout);
    let shows = if hardware.has_port(ButtonId::Pattern.port()) { shows as u64 } else { 1 };
    let each_us = (each_us + lead_us).max(if shows > 1 { PRESS_US + REARM_US + 1000 } else { 0 });
    let press = |show: u64| Event { at_us: show * each_us, action: Action::Press(ButtonId::Pattern) };
    let surroundings = Surroundings { sound: hardware.has_port("mic_sd").then(Sound::demo), ..Surroundings::default() };
    Stimulus { end_us: shows * each_us, events: (1..shows).map(press).collect(), flags, surroundings }
}

/// [`verify_tour`], with nothing added to the tour.
#[cfg(test)]
pub fn verify(
    hardware: &Hardware,
    engine: Engine,
    image: Option<&[u8]>,
    each_us: u64,
    progress: Progress,
) -> Result<Verdict> {
    verify_tour(hardware, engine, image, tour(hardware, each_us), progress)
}

/// Checks that an engine gives the model's pictures throughout a [`tour`].
pub fn verify_tour(
    hardware: &Hardware,
    engine: Engine,
    image: Option<&[u8]>,
    stimulus: Stimulus,
    progress: Progress,
) -> Result<Verdict> {
    let (shows, end_us) = (stimulus.presses_us(ButtonId::Pattern).len() + 1, stimulus.end_us);
    let model = Simulation { stimulus, image, ..Simulation::default() };
    let expected = Recording::of(end_us, |sink| model.run(hardware, sink, progress).map(drop))?;
    let mut notes = Vec::new();
    let shown = Recording::of(end_us, |sink| {
        Simulation { engine, ..model.clone() }.run(hardware, sink, progress).map(|made| notes = made)
    })?;
    let difference = if hardware.design.verify_plan(&hardware.platform.pinout).every_picture {
        // A press may fall on either side of a picture, so each show is compared by itself.
        let each_us = end_us / shows as u64;
        (0..shows as u64).find_map(|show| show_difference(&shown, &expected, show * each_us, (show + 1) * each_us))
    } else {
        shown.difference(&expected, default_slack_us, HELD_US)
    };
    if let Some(difference) = difference {
        bail!("the design does not do what the model does: {difference}");
    }
    let pictures = shown.pictures.len().saturating_sub(1);
    ensure!(pictures > 0, "no LED lit in {:.2} s, so nothing was compared; give more --seconds", end_us as f64 / 1e6);
    Ok(Verdict { notes, shows, pictures, end_us })
}

/// How the pictures of one show differ from the model's, if they do.
fn show_difference(shown: &Recording, expected: &Recording, from_us: u64, end_us: u64) -> Option<String> {
    let within = |recording: &Recording, earlier: usize| {
        let first = recording.pictures.partition_point(|&(time_us, _)| time_us <= from_us).saturating_sub(earlier);
        Recording {
            pictures: recording.pictures[first..]
                .iter()
                .take_while(|(time_us, _)| *time_us < end_us)
                .cloned()
                .collect(),
            end_us,
        }
    };
    let (mut shown, expected) = (within(shown, 1), within(expected, 0));
    let (due_us, first) = expected.pictures.first()?;
    match shown.pictures.iter().take(MAX_LEFTOVER_PICTURES + 1).position(|(_, picture)| picture == first) {
        Some(leftovers) => drop(shown.pictures.drain(..leftovers)),
        None => return Some(format!("the picture due at {due_us} µs never came")),
    }
    shown.difference(&expected, default_slack_us, 0)
}
