//! Traces: what the LEDs show, and when.

use crate::led::shown::Shown;
use anyhow::Result;
use std::io::Write;

/// Receives the time in µs at which each frame ends, and every LED's colour, string by string.
pub type FrameSink<'a> = &'a mut dyn FnMut(u64, &[Shown]) -> Result<()>;

/// Writes a line for each frame that changes the picture.
pub struct TraceWriter<W: Write> {
    out: W,
    leds: usize,
    shown: Vec<Shown>,
}

impl<W: Write> TraceWriter<W> {
    /// `leds` is the length of each string.
    pub fn new(out: W, leds: usize) -> Self {
        Self { out, leds, shown: Vec::new() }
    }

    pub fn frame(&mut self, time_us: u64, picture: &[Shown]) -> Result<()> {
        let picture = picture.iter().map(|led| led.traced());
        if self.shown.is_empty() {
            self.shown = picture.clone().map(|led| led.coding().black()).collect();
        }
        if !picture.clone().eq(self.shown.iter().copied()) {
            write!(self.out, "{time_us}")?;
            for (index, (shown, color)) in self.shown.iter_mut().zip(picture).enumerate() {
                if std::mem::replace(shown, color) != color {
                    write!(self.out, " {}.{}={color}", index / self.leds, index % self.leds)?;
                }
            }
            writeln!(self.out)?;
        }
        Ok(())
    }

    pub fn finish(mut self, end_us: u64) -> Result<W> {
        writeln!(self.out, "end {end_us}")?;
        self.out.flush()?;
        Ok(self.out)
    }
}

/// A sequencer's picture that lasts this long must be shown.
pub const HELD_US: u64 = 5000;

/// How far a picture may be from its time: 20 ms and half a percent.
pub fn default_slack_us(time_us: u64) -> u64 {
    20_000 + time_us / 200
}

/// The pictures of a show, each different from the one before. LEDs begin black.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Recording {
    pub pictures: Vec<(u64, Vec<Shown>)>,
    pub end_us: u64,
}

impl Recording {
    /// Records what `play` gives its sink, up to `end_us`.
    pub fn of(end_us: u64, play: impl FnOnce(FrameSink) -> Result<()>) -> Result<Recording> {
        let mut recording = Recording { pictures: Vec::new(), end_us };
        play(&mut |time_us, picture| {
            recording.push(time_us, picture);
            Ok(())
        })?;
        Ok(recording)
    }

    pub fn push(&mut self, time_us: u64, picture: &[Shown]) {
        if self.pictures.is_empty() {
            self.pictures.push((0, picture.iter().map(|led| led.coding().black()).collect()));
        }
        if self.pictures.last().is_some_and(|(_, last)| last != picture) {
            self.pictures.push((time_us, picture.to_vec()));
        }
    }

    /// The first way in which this is not the `expected` show: a picture that is not one of its
    /// own, in order and within `slack_us` of its time, or one of `held_us` or more that is left out.
    pub fn difference(&self, expected: &Recording, slack_us: impl Fn(u64) -> u64, held_us: u64) -> Option<String> {
        let wanted = &expected.pictures;
        if wanted.is_empty() {
            let stays_black = self.pictures.len() <= 1;
            return if stays_black { None } else { Some("the picture changes, but it should stay black".to_owned()) };
        }
        let end_us = self.end_us.min(expected.end_us);
        let horizon_us = end_us.saturating_sub(slack_us(end_us));
        let is_held = |index: usize| {
            wanted.get(index + 1).map_or(expected.end_us, |next| next.0).saturating_sub(wanted[index].0) >= held_us
        };
        // The first picture after `index` that may not be skipped while that one shows.
        let required = |index: usize| {
            (index + 1..wanted.len()).find(|&later| is_held(later) && wanted[later].1 != wanted[index].1)
        };
        // A short picture can come more than once, so several places in the expected show may fit.
        let mut candidates = vec![0];
        for (time_us, picture) in self.pictures.iter().skip(1).take_while(|(time_us, _)| *time_us <= horizon_us) {
            let next = candidates
                .iter()
                .flat_map(|&candidate| candidate + 1..required(candidate).map_or(wanted.len(), |index| index + 1));
            let mut same: Vec<usize> = next.filter(|&index| wanted[index].1 == *picture).collect();
            same.sort_unstable();
            same.dedup();
            let Some(&first) = same.first() else {
                return Some(format!("at {time_us} µs {}", describe(picture, wanted.get(candidates[0] + 1))));
            };
            candidates =
                same.into_iter().filter(|&index| wanted[index].0.abs_diff(*time_us) <= slack_us(*time_us)).collect();
            if candidates.is_empty() {
                return Some(format!("the picture due at {} µs came at {time_us} µs", wanted[first].0));
            }
        }
        let missed = required(*candidates.last()?)
            .map(|index| wanted[index].0)
            .filter(|due_us| due_us + slack_us(horizon_us) < horizon_us);
        missed.map(|due_us| format!("the picture due at {due_us} µs never came"))
    }
}

fn describe(picture: &[Shown], due: Option<&(u64, Vec<Shown>)>) -> String {
    let Some((due_us, wanted)) = due else { return "the picture changes, but it should stay".to_owned() };
    let wrong = picture.iter().zip(wanted).enumerate().filter(|(_, (got, wanted))| got != wanted);
    let wrong: Vec<String> =
        wrong.take(3).map(|(led, (got, wanted))| format!("LED {led} is {got}, not {wanted}")).collect();
    format!("the picture is not the one due at {due_us} µs: {}", wrong.join("; "))
}
