//! Compares what an engine's pins show with what the model shows.

use super::cube::Link;
use super::trace::{HELD_US, Recording, usual_slack_us};
use super::{Action, Engine, Event, PRESS_US, Simulation};
use crate::blocks::button::REARM_US;
use crate::designs::{Design, Hardware};
use crate::isa::SETS;
use crate::model::player::Button;
use crate::toolchain::Progress;
use crate::toolchain::build::Built;
use anyhow::{Result, bail, ensure};

/// What was found to agree.
pub struct Verdict {
    pub notes: Vec<String>,
    pub shows: usize,
    pub pictures: usize,
    pub end_us: u64,
}

/// Plays each of the design's sets or pictures for about `each_us`, stepping on with the button.
pub fn verify(
    hardware: &Hardware,
    engine: Engine,
    built: Option<&Built>,
    each_us: u64,
    progress: Progress,
) -> Result<Verdict> {
    let has = |port: &str| hardware.pinout.has(port);
    let link = Link { spi_hz: Link::default().spi_hz.filter(|_| has("spi_sck") || !has("uart_rx")), flat_out: false };
    // The time before a show's first picture does not count.
    let (shows, lead_us) = match &hardware.design {
        Design::Sequencer(design) => (SETS, (design.strings.leds as u64 + 2) * design.strings.write_us()),
        Design::Wand(design) => (1 + design.pictures.len(), 2_000_000 / design.column_rate),
        Design::Cube(design) => (1, super::cube::sending_us(design, link)),
        Design::Panel(design) => (if design.hosted { 1 } else { design.scenes.len() }, 0),
    };
    let shows = if has("button_pattern_n") { shows } else { 1 };
    let each_us = (each_us + lead_us).max(if shows > 1 { PRESS_US + REARM_US + 1000 } else { 0 });
    let starts_us: Vec<u64> = (0..shows as u64).map(|show| show * each_us).collect();
    let events = starts_us[1..].iter().map(|&at_us| Event { at_us, action: Action::Press(Button::Pattern) }).collect();
    let end_us = shows as u64 * each_us;
    let model = Simulation { end_us, events, link, built, ..Simulation::default() };
    let expected = Recording::of(end_us, |sink| model.run(hardware, sink, progress).map(drop))?;
    let mut notes = Vec::new();
    let shown = Recording::of(end_us, |sink| {
        Simulation { engine, ..model.clone() }.run(hardware, sink, progress).map(|made| notes = made)
    })?;
    let difference = match hardware.design {
        Design::Sequencer(_) | Design::Cube(_) => shown.difference(&expected, usual_slack_us, HELD_US),
        // Every column and every step counts, but a press may fall on either side of one.
        _ => starts_us.iter().find_map(|&from_us| show_difference(&shown, &expected, from_us, from_us + each_us)),
    };
    if let Some(difference) = difference {
        bail!("the design does not do what the model does: {difference}");
    }
    let pictures = shown.pictures.len().saturating_sub(1);
    ensure!(pictures > 0, "no LED lit in {:.2} s, so nothing was compared; give more --seconds", end_us as f64 / 1e6);
    Ok(Verdict { notes, shows, pictures, end_us })
}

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
    match shown.pictures.iter().take(4).position(|(_, picture)| picture == first) {
        Some(leftovers) => drop(shown.pictures.drain(..leftovers)),
        None => return Some(format!("the picture due at {due_us} µs never came")),
    }
    shown.difference(&expected, usual_slack_us, 0)
}
