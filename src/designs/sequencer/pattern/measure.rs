//! A set's length and its appetite for current.

use crate::designs::sequencer::isa::{FOREVER, Instruction};
use crate::designs::sequencer::model::run::Run;
use crate::designs::sequencer::strings::Strings;
use crate::led::color::Rgb;

/// What a USB 2 port promises.
pub const USB_MA: u64 = 500;
/// One LED at full white.
const WHITE_MA: u64 = 55;
/// Loops can make a show last for years, so no more words than this are played.
const MOST_WORDS: usize = 1_000_000;
/// Chases, fades and random colours change an endless loop from pass to pass, so it is watched this long.
const WATCHED_US: u64 = 60_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Ends(u64),
    /// The time at which the endless loop first goes round.
    Repeats(u64),
    MoreThan(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Measures {
    /// In microseconds from the set's first word.
    pub length: Length,
    pub peak_ma: u64,
    /// The word that drew that peak.
    pub peak_word: usize,
}

/// Plays a set at one of the brightness button's levels.
pub fn measure(words: &[u32], strings: &Strings, level: u8) -> Measures {
    let mut run = Run::new(*strings);
    let mut picture = vec![Rgb::BLACK; strings.count * strings.wired_leds()];
    let (mut now_us, mut length, mut peak) = (0, None, (0, 0));
    for _ in 0..MOST_WORDS.min(200 * MOST_WORDS / picture.len()) {
        let address = run.address;
        let Some(&word) = words.get(address) else {
            length = Some(Length::Ends(now_us));
            break;
        };
        let instruction = Instruction::decode_for(word, strings.leds);
        let outcome = run.execute(instruction, level);
        now_us += outcome.lasts_us;
        if outcome.sent_after_us.is_some() {
            run.light(&mut picture);
            let drive: u64 = picture.iter().flat_map(|led| led.0).map(u64::from).sum();
            peak = if drive > peak.0 { (drive, address) } else { peak };
        }
        if matches!(instruction, Instruction::Loop { count: FOREVER, .. })
            && matches!(*length.get_or_insert(Length::Repeats(now_us)), Length::Repeats(first_us) if now_us > first_us + WATCHED_US)
        {
            break;
        }
    }
    Measures {
        length: length.unwrap_or(Length::MoreThan(now_us)),
        peak_ma: (peak.0 * WHITE_MA).div_ceil(3 * 255),
        peak_word: peak.1,
    }
}
