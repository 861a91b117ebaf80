//! Reads the runtime's answer to `status`.

use crate::designs::Status;
use crate::designs::pixel::compiler::runtime::event::{ADDRESS, COMMAND};
use crate::designs::pixel::compiler::runtime::status::*;
use crate::designs::pixel::isa::{Fixed, real};
use crate::designs::pixel::settings::Pixel;
use crate::sim::parts::ds3231::date_at;
use crate::sim::parts::remote::short_address;

/// The number in a request that also wants the current, which takes the runtime a pass over the LEDs.
pub const WITH_CURRENT: u8 = 1;

fn to_places(number: f64, places: i32) -> f64 {
    (number * 10_f64.powi(places)).round() / 10_f64.powi(places)
}

/// A state's level, from 1 to 100.
pub fn level_of(state: u32) -> f64 {
    to_places(100.0 * (1.0 - real(DIMMING.get(state) as Fixed)), 2)
}

impl Pixel {
    /// `None` if the bytes are damaged.
    pub fn read_status(&self, bytes: &[u8]) -> Option<Status> {
        let words: Vec<u32> = bytes.as_chunks().0.iter().copied().map(u32::from_be_bytes).collect();
        let words: [u32; WORDS] = words.try_into().ok()?;
        let check =
            words[..Word::Check as usize].iter().fold(1_u32, |check, &word| check.wrapping_mul(3).wrapping_add(word));
        let word = |word: Word| words[word as usize];
        let (state, key, cycles) = (word(Word::State), word(Word::LastKey), word(Word::FrameCycles));
        let (on, level, show_number) = (IS_OFF.get(state) == 0, level_of(state), SHOW.get(state) as usize);
        let (same_project, has_key) = (word(Word::ContentHash) == self.records().hash, HAS_KEY.get(key) == 1);
        let light = if on { (level / 100.0).powi(2) } else { 0.0 };
        let steps = real(word(Word::Drive) as Fixed) * f64::from(u8::MAX) * light;
        (check == word(Word::Check)).then(|| Status {
            on,
            show: self
                .playlist
                .names
                .get(show_number)
                .filter(|_| same_project)
                .map_or(show_number.to_string(), String::clone),
            show_number,
            uploaded: IS_UPLOADED.get(state) == 1,
            level,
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
