//! What a design's inputs sense while it plays, and when its power fails.

use super::parts::microphone::{Microphone, MicrophoneKind};
use super::parts::remote::Key;
use super::sound::Sound;
use jiff::civil::DateTime;

/// The time between two edges of a turning knob.
const EDGE_US: u64 = 250;

#[derive(Clone, Debug, Default)]
pub struct Surroundings {
    /// Without one, a simulation has silence, and a preview plays [`Sound::demo`].
    pub sound: Option<Sound>,
    pub microphone: MicrophoneKind,
    pub turns: Vec<Turn>,
    pub pins: Vec<PinLevel>,
    pub keys: Vec<Key>,
    /// The local time at the start. Without one, a simulation's clock has never been set, and a preview's is the computer's.
    pub date: Option<DateTime>,
    /// In order. The power comes back at once.
    pub power_cuts_us: Vec<u64>,
}

impl Surroundings {
    /// The microphone, as it hears the sound or else silence.
    pub fn listener(&self) -> Microphone {
        Microphone { kind: self.microphone, sound: self.sound.clone().unwrap_or_default() }
    }
}

/// A turn of the knob.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Turn {
    pub at_us: u64,
    /// Detents; clockwise is positive.
    pub steps: i32,
}

/// The level that a `gpio` pin has from a time on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PinLevel {
    pub at_us: u64,
    /// The FPGA's number for it.
    pub pin: u32,
    pub is_high: bool,
}

pub fn edges_per_detent(is_half_step: bool) -> u32 {
    if is_half_step { 2 } else { 4 }
}

/// The knob's edges in order, without bounce: each one's time in microseconds, and 1 for clockwise or else -1.
/// A turn's first edge is at its own time, unless it has to wait for the turn before it to end.
pub fn knob_edges(turns: &[Turn], is_half_step: bool) -> Vec<(u64, i32)> {
    let mut turns = turns.to_vec();
    turns.sort_by_key(|turn| turn.at_us);
    let (mut edges, mut next_us) = (Vec::new(), 0);
    for turn in turns {
        next_us = turn.at_us.max(next_us);
        for _ in 0..turn.steps.unsigned_abs() * edges_per_detent(is_half_step) {
            edges.push((next_us, turn.steps.signum()));
            next_us += EDGE_US;
        }
    }
    edges
}
