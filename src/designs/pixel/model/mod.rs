//! `pixel` in plain Rust, written apart from its logic. It runs the same words, and counts the same cycles.

pub mod machine;
mod output;
pub mod player;
mod ports;

use crate::blocks::uart::sending_time;
use crate::designs::pixel::settings::Pixel;
use crate::led::adalight::command_in;
use crate::led::color::Rgb;
use crate::sim::stimulus::{Action, Event, Stimulus};
use crate::sim::trace::FrameSink;
use anyhow::Result;
use player::Player;

pub fn play(design: &Pixel, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
    let (mut player, longest) = (Player::new(design, design.shows.clone()), design.lights.longest_wire());
    let mut picture = vec![Rgb::BLACK; design.lights.strings.len() * longest];
    let takes_effect_us = |event: &Event| match &event.action {
        Action::Upload(bytes) => event.at_us + sending_time(bytes.len(), design.baud).as_micros() as u64,
        Action::Press(_) | Action::Hold(_) => event.at_us,
    };
    let mut events: Vec<(u64, Option<&Action>)> =
        stimulus.noticed().into_iter().map(|event| (takes_effect_us(event), Some(&event.action))).collect();
    events.sort_by_key(|&(at_us, _)| at_us);
    for (at_us, action) in events.into_iter().chain([(stimulus.end_us, None)]) {
        while let Some(shown_us) = player.next_refresh(at_us.min(stimulus.end_us), &mut ()) {
            design
                .lights
                .wire_places()
                .zip(player.leds())
                .for_each(|((string, position), &led)| picture[string * longest + position] = led);
            if shown_us <= stimulus.end_us {
                sink(shown_us, &picture)?;
            }
        }
        match action {
            Some(&(Action::Press(button) | Action::Hold(button))) => player.press(button, at_us),
            Some(Action::Upload(frame)) => command_in(frame).into_iter().for_each(|bytes| player.command(bytes, at_us)),
            None => {}
        }
    }
    Ok(())
}
