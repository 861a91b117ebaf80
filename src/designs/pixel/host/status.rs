//! Reads the runtime's answer to `status`.

use crate::designs::Status;
use crate::designs::pixel::compiler::runtime::event::{ADDRESS, COMMAND};
use crate::designs::pixel::compiler::runtime::status::*;
use crate::designs::pixel::isa::{Fixed, real};
use crate::designs::pixel::settings::Pixel;
use crate::sim::parts::ds3231::date_at;
use crate::sim::parts::remote::short_address;

pub(super) fn to_places(number: f64, places: i32) -> f64 {
    (number * 10_f64.powi(places)).round() / 10_f64.powi(places)
}

/// A state's level, from 1 to 100.
pub fn level_of(state: u32) -> f64 {
    to_places(100.0 * (1.0 - real(DIMMING.get(state) as Fixed)), 2)
}

impl Pixel {
    /// `None` if the words are damaged.
    pub fn read_status(&self, all: &[u32]) -> Option<Status> {
        let (changed, words) = all.split_last_chunk::<WORDS>()?;
        let check = all[..all.len() - 1].iter().fold(1_u32, |check, &word| check.wrapping_mul(3).wrapping_add(word));
        let word = |word: Word| words[word as usize];
        let (state, key, cycles) = (word(Word::State), word(Word::LastKey), word(Word::FrameCycles));
        let (on, level, show_number) = (IS_OFF.get(state) == 0, level_of(state), SHOW.get(state) as usize);
        let (same_project, has_key) =
            (word(Word::ContentHash) == *self.content_hash.get_or_init(|| self.records().hash), HAS_KEY.get(key) == 1);
        let light = if on { (level / 100.0).powi(2) } else { 0.0 };
        let steps = real(word(Word::Drive) as Fixed) * f64::from(u8::MAX) * light;
        let (uploaded, knob) = (IS_UPLOADED.get(state) == 1, real(word(Word::KnobPlusOne) as Fixed) - 1.0);
        let is_own_show = same_project && !uploaded && show_number < self.shows.len();
        (check == word(Word::Check)).then(|| Status {
            on,
            show: self
                .playlist
                .names
                .get(show_number)
                .filter(|_| same_project)
                .map_or(show_number.to_string(), String::clone),
            show_number,
            uploaded,
            level,
            controls: match is_own_show {
                true => {
                    self.control_states(show_number, changed.as_chunks().0, Some(knob).filter(|&value| value >= 0.0))
                }
                false => Vec::new(),
            },
            reworded: IS_REWORDED.get(state) == 1,
            time: Some(word(Word::LocalTime)).filter(|&time| time != 0).map(|time| date_at(time.into()).to_string()),
            fps: if cycles == 0 { 0.0 } else { to_places(self.rate.hz() / f64::from(cycles), 1) },
            current_ma: (steps * self.lights.power().milliamps_per_step()).round() as u64,
            ir: has_key.then(|| COMMAND.get(key) as u8),
            ir_address: has_key.then(|| short_address(ADDRESS.get(key) as u16)),
            same_project,
            log_full: IS_LOG_FULL.get(state) == 1,
            rtc_fault: HAS_RTC_FAULT.get(state) == 1,
        })
    }
}
