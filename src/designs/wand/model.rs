//! The wand's shows, column by column.

use super::settings::Wand;
use crate::board::clock::ClockRate;
use crate::led::color::Rgb;
use crate::led::shown::Shown;
use crate::sim::stimulus::{ButtonId, Stimulus};
use crate::sim::trace::FrameSink;
use anyhow::Result;
use std::f64::consts::PI;

/// The sine-wave show: a white wave, with a changing colour on each side of it.
#[derive(Clone, Debug)]
pub struct SineShow {
    leds: usize,
    brightness: u8,
    /// Columns drawn since power-up; the colours go by this.
    drawn: usize,
}

impl SineShow {
    pub const WIDTH: usize = 256;

    pub fn new(leds: usize, brightness: u8) -> Self {
        Self { leds, brightness, drawn: 0 }
    }

    pub fn column(&mut self, column: usize) -> Vec<Rgb> {
        let thickness = self.leds.div_ceil(24);
        let height = 0.5 + 0.4 * (column as f64 * PI / 64.0).sin();
        // A height of exactly one half rounds down.
        let lowest = (height * (self.leds - thickness) as f64 + 0.499).floor() as usize;
        let (third, step) = (self.drawn / 1024, self.drawn / 4 % 256);
        self.drawn += 1;
        let risen = (step * usize::from(self.brightness) / 256) as u8;
        let wheel = |third: usize| {
            let mut channels = [self.brightness - risen, risen, 0];
            channels.rotate_right(third % 3);
            Rgb(channels)
        };
        let mut leds = vec![wheel(third); lowest];
        leds.resize(lowest + thickness, Rgb([self.brightness; 3]));
        leds.resize(self.leds, wheel(third + 1));
        leds
    }
}

/// From power-up until the flash is awake and its directory has been read.
const STARTING_US: f64 = 260.0;

/// Running free, as with no trigger pulses and no sensor. A column is left out if a press comes before it is shown.
pub fn play(design: &Wand, rate: ClockRate, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
    let (presses_us, end_us) = (stimulus.presses_us(ButtonId::Pattern), stimulus.end_us);
    let microseconds = |cycles: u64| cycles as f64 * 1e6 / rate.hz();
    let (period_us, sending_us) = (microseconds(design.period_cycles(rate)), microseconds(design.column_cycles(rate)));
    let mut sine = SineShow::new(design.leds, design.brightness);
    let (mut presses, mut column) = (0, 0);
    for due_us in (1_u64..).map(|count| count as f64 * period_us).skip_while(|&due_us| due_us < STARTING_US) {
        let pressed = |by_us: f64| presses_us.iter().filter(|&&at_us| at_us as f64 <= by_us).count();
        if pressed(due_us) != presses {
            (presses, column) = (pressed(due_us), 0);
        }
        let (leds, drawing_cycles) = match (presses % (design.pictures.len() + 1)).checked_sub(1) {
            None => (sine.column(column % SineShow::WIDTH), 12 * design.leds),
            Some(index) => {
                let picture = &design.pictures[index];
                (picture[column * design.leds % picture.len()..][..design.leds].to_vec(), 17 * (4 + 3 * design.leds))
            }
        };
        column += 1;
        let shown_us = due_us + microseconds(drawing_cycles as u64) + sending_us;
        if shown_us > end_us as f64 {
            break;
        } else if pressed(shown_us) == presses {
            sink(shown_us as u64, &Shown::all(&leds))?;
        }
    }
    Ok(())
}
