//! The sequencer's behaviour in plain Rust, written apart from its logic.

mod effects;
pub mod player;
pub mod run;

use super::protocol;
use super::settings::Sequencer;
use crate::led::shown::Shown;
use crate::sim::stimulus::{Action, Event, Stimulus};
use crate::sim::trace::FrameSink;
use anyhow::Result;
use player::Player;

pub fn play(design: &Sequencer, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
    let end_us = stimulus.end_us;
    let mut player = Player::new(design.strings, &design.sets, design.hour_us);
    // An upload acts in the middle of its last stop bit.
    let acts_us = |event: &Event| match (&event.action, design.baud) {
        (Action::Upload(bytes), Some(baud)) => event.at_us + (20 * bytes.len() as u64 - 1) * 500_000 / u64::from(baud),
        _ => event.at_us,
    };
    let mut events: Vec<(u64, &Action)> =
        stimulus.debounced().into_iter().map(|event| (acts_us(event), &event.action)).collect();
    events.sort_by_key(|&(at_us, _)| at_us);
    for (at_us, action) in events.into_iter().map(|(at_us, action)| (at_us, Some(action))).chain([(end_us, None)]) {
        while let Some(time_us) = player.next_frame(at_us.min(end_us)) {
            sink(time_us, &Shown::all(player.picture()))?;
        }
        match action {
            Some(&(Action::Press(button) | Action::Hold(button))) => player.press(button, at_us),
            Some(Action::Upload(bytes)) => player.upload(&protocol::words(bytes), at_us),
            None => {}
        }
    }
    Ok(())
}
