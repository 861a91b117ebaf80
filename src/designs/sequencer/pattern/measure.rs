//! A set's length and its peak current.

use crate::designs::sequencer::isa::{FOREVER, Instruction};
use crate::designs::sequencer::model::run::Run;
use crate::designs::sequencer::strings::Strings;
use crate::led::color::Rgb;

/// An LED with no channel over this is only faintly lit.
const FAINT_LEVEL: u8 = 8;
/// Loops can make a show last for years, so no more words than this are played.
const MAX_WORDS: usize = 1_000_000;
/// Chases, fades and random colours change an endless loop from pass to pass, so it is watched this long.
const MAX_LOOP_US: u64 = 60_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Ends(u64),
    /// With the time after which it all repeats, if that was seen.
    Endless(Option<u64>),
    MoreThan(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Measurement {
    /// In microseconds from the set's first word.
    pub length: Length,
    pub peak_ma: u64,
    /// The word that drew that peak.
    pub peak_word: usize,
    /// A fade set the brightness of that word.
    pub peak_is_faded: bool,
    /// The word of a Fade that reached level 0, but left an LED faintly lit.
    pub leaves_glow: Option<usize>,
}

/// Plays a set at one of the brightness button's levels.
pub fn measure(words: &[u32], strings: &Strings, level: u8) -> Measurement {
    let mut run = Run::new(*strings);
    let mut picture = vec![Rgb::BLACK; strings.count * strings.wired_leds()];
    let mut measurement =
        Measurement { length: Length::MoreThan(0), peak_ma: 0, peak_word: 0, peak_is_faded: false, leaves_glow: None };
    let (mut now_us, mut cycle) = (0, None::<Cycle>);
    for _ in 0..MAX_WORDS.min(200 * MAX_WORDS / picture.len()) {
        let address = run.pc;
        let Some(&word) = words.get(address) else {
            return Measurement { length: Length::Ends(now_us), ..measurement };
        };
        let instruction = Instruction::decode_for(word, strings.leds);
        let is_faint = |led: &Rgb| (1..=FAINT_LEVEL).contains(&led.0.into_iter().fold(0, u8::max));
        if matches!(instruction, Instruction::Fade { floor: 0, on: true, .. })
            && run.fade_level() == Some(0)
            && picture.iter().any(is_faint)
        {
            measurement.leaves_glow.get_or_insert(address);
        }
        let outcome = run.execute(instruction, level);
        now_us += outcome.lasts_us;
        if outcome.sent_after_us.is_some() {
            run.light(&mut picture);
            let peak_ma = strings.chip.power().milliamps(&picture);
            if peak_ma > measurement.peak_ma {
                measurement = Measurement {
                    peak_ma,
                    peak_word: address,
                    peak_is_faded: run.fade_level().is_some(),
                    ..measurement
                };
            }
        }
        if matches!(instruction, Instruction::Loop { count: FOREVER, .. }) {
            let Some(cycle) = &mut cycle else {
                cycle = Some(Cycle { first_us: now_us, saved: run.clone(), saved_us: now_us, passes: 0 });
                continue;
            };
            let period_us = cycle.pass(&run, now_us);
            if period_us.is_some() || now_us > cycle.first_us + MAX_LOOP_US {
                return Measurement { length: Length::Endless(period_us), ..measurement };
            }
        }
    }
    Measurement {
        length: if cycle.is_some() { Length::Endless(None) } else { Length::MoreThan(now_us) },
        ..measurement
    }
}

/// Finds when an endless loop comes back to a state that it has been in, by Brent's method.
struct Cycle {
    first_us: u64,
    saved: Run,
    saved_us: u64,
    passes: u64,
}

impl Cycle {
    /// Gives the period, once it is known.
    fn pass(&mut self, run: &Run, now_us: u64) -> Option<u64> {
        if *run == self.saved {
            return Some(now_us - self.saved_us);
        }
        self.passes += 1;
        if self.passes.is_power_of_two() {
            (self.saved, self.saved_us) = (run.clone(), now_us);
        }
        None
    }
}
