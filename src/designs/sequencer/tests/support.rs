//! What the sequencer's tests share.

pub use crate::tests::support::*;

use crate::designs::Hardware;
use crate::designs::sequencer::rig::{SequencerRig, slowest_rate};
use crate::designs::sequencer::settings::Sequencer;
use crate::designs::sequencer::{model, pattern, protocol};
use crate::led::color::Rgb;
use crate::sim::stimulus::{Action, Event, Stimulus};
use crate::sim::trace::{HELD_US, Recording};

pub fn sequencer(hardware: &Hardware) -> &Sequencer {
    design(hardware)
}

pub fn sequencer_mut(hardware: &mut Hardware) -> &mut Sequencer {
    design_mut(hardware)
}

pub fn upload(words: &[u32]) -> Action {
    Action::Upload(protocol::bytes(words))
}

pub fn words(glow: &str) -> Vec<u32> {
    pattern::parse("test.glow", glow.as_bytes(), None).unwrap_or_else(|report| panic!("{report}")).finished()
}

/// A sequencer with these sets, written in the pattern language.
pub fn playing(design: &str, settings: &str, sets: &[&str]) -> Hardware {
    let mut hardware = hardware(design, settings);
    let design = sequencer_mut(&mut hardware);
    for (set, glow) in design.sets.iter_mut().zip(sets) {
        *set = pattern::parse("test.glow", glow.as_bytes(), Some(&design.strings)).unwrap().finished();
    }
    hardware
}

/// A sequencer on its slowest clock.
pub fn rig(hardware: &Hardware, on: On) -> SequencerRig {
    let design = sequencer(hardware);
    SequencerRig::new(design, bench(hardware, slowest_rate(design), on), false)
}

/// A sequencer on its true clock, held to its chip's datasheet.
pub fn exact_rig(hardware: &Hardware, on: On) -> SequencerRig {
    SequencerRig::new(sequencer(hardware), bench(hardware, hardware.rate(), on), true)
}

/// Every frame from now to `until_us`, whether it changes the picture or not.
pub fn frames(rig: &mut SequencerRig, until_us: u64) -> Vec<(u64, Vec<Rgb>)> {
    collect(|sink| rig.play(until_us, sink))
}

/// Each colour that LED 0 is given from now to `until_us`, without repeats.
pub fn first_led(rig: &mut SequencerRig, until_us: u64) -> Vec<String> {
    let mut colors: Vec<String> = frames(rig, until_us).iter().map(|(_, picture)| picture[0].to_string()).collect();
    colors.dedup();
    colors
}

pub fn modelled(hardware: &Hardware, events: &[Event], end_us: u64) -> Recording {
    let stimulus = Stimulus { end_us, events: events.to_vec(), ..Stimulus::default() };
    Recording::of(end_us, |sink| model::play(sequencer(hardware), &stimulus, sink)).unwrap()
}

/// Checks that the pins show what the model shows, and gives the number of pictures.
pub fn agrees_with_model(
    hardware: &Hardware,
    mut rig: SequencerRig,
    events: &[Event],
    end_us: u64,
    slack_us: u64,
) -> usize {
    events.iter().for_each(|event| rig.schedule(event));
    let shown = Recording::of(end_us, |sink| rig.play(end_us, sink)).unwrap();
    let difference = shown.difference(&modelled(hardware, events, end_us), |time_us| slack_us + time_us / 250, HELD_US);
    assert_eq!(difference, None, "{:08X?}", (&sequencer(hardware).sets[0], sequencer(hardware).strings));
    shown.pictures.len()
}
