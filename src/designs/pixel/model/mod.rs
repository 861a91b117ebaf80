//! `pixel` in plain Rust, written apart from its logic. It runs the same words, and counts the same cycles.

pub mod machine;
mod output;
pub mod player;

use super::settings::Pixel;
use crate::led::color::Rgb;
use crate::sim::stimulus::{Action, Stimulus};
use crate::sim::trace::FrameSink;
use anyhow::Result;
use player::Player;

pub fn play(design: &Pixel, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
    let (mut player, longest) = (Player::new(design), design.lights.longest());
    let mut picture = vec![Rgb::BLACK; design.lights.lengths.len() * longest];
    let events = stimulus.noticed().into_iter().map(|event| (event.at_us, Some(&event.action)));
    for (at_us, action) in events.chain([(stimulus.end_us, None)]) {
        while let Some(shown_us) = player.next_refresh(at_us.min(stimulus.end_us), &mut ()) {
            design
                .lights
                .places()
                .zip(player.leds())
                .for_each(|((string, position), &led)| picture[string * longest + position] = led);
            if shown_us <= stimulus.end_us {
                sink(shown_us, &picture)?;
            }
        }
        if let Some(&Action::Press(button)) = action {
            player.press(button, at_us);
        }
    }
    Ok(())
}
