//! `pixel` in plain Rust, written apart from its logic. It runs the same words, and counts the same cycles.

mod dimmer;
mod flash;
mod inbox;
pub mod machine;
mod output;
pub mod painter;
pub mod player;
pub mod ports;
mod recorder;
mod sensors;

use crate::blocks::uart::sending_time;
use crate::designs::pixel::settings::Pixel;
use crate::led::adalight::command_in;
use crate::led::color::Rgb;
use crate::sim::stimulus::{Action, Stimulus};
use crate::sim::tilt;
use crate::sim::trace::FrameSink;
use anyhow::Result;
use player::Player;

pub fn play(design: &Pixel, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
    play_on(&mut Player::new(design, design.records()), design, stimulus, sink)
}

/// Tells a player at power-up all that will be done to it.
pub fn expect(player: &mut Player, design: &Pixel, stimulus: &Stimulus) {
    player.surround(&stimulus.surroundings, tilt::given(&stimulus.flags));
    // Each with the time at which its last byte has come.
    let mut uploads: Vec<(u64, &[u8])> = Vec::new();
    for event in stimulus.debounced() {
        if let Some((button, lasts_us)) = event.action.contact() {
            player.press(button, event.at_us, lasts_us);
        } else if let Action::Upload(bytes) = &event.action {
            uploads.push((event.at_us + sending_time(bytes.len(), design.baud).as_micros() as u64, bytes));
        }
    }
    uploads.sort_by_key(|&(at_us, _)| at_us);
    for (at_us, frame) in uploads {
        command_in(frame).into_iter().for_each(|bytes| player.command(bytes, at_us));
    }
}

/// `player` is at power-up.
pub fn play_on(player: &mut Player, design: &Pixel, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
    let longest = design.lights.longest_wire();
    let mut picture = vec![Rgb::BLACK; design.lights.strings.len() * longest];
    expect(player, design, stimulus);
    while let Some(shown_us) = player.next_refresh(stimulus.end_us, &mut ()) {
        design
            .lights
            .wire_places()
            .zip(player.leds())
            .for_each(|((string, position), &led)| picture[string * longest + position] = led);
        if shown_us <= stimulus.end_us {
            sink(shown_us, &picture)?;
        }
    }
    Ok(())
}
