//! An I2S microphone with its L/R pin tied to ground, and the words that it sends.

mod pins;
#[cfg(test)]
mod tests;

use crate::sim::sound::Sound;

pub use pins::MicrophonePins;

const WORD_BITS: u32 = 24;
const FULL_SCALE: i32 = 1 << (WORD_BITS - 1);
const CLOCKS_PER_FRAME: u32 = 64;

const INMP441_SILENT_FRAMES: u64 = (1 << 18) / CLOCKS_PER_FRAME as u64;
const SPH0645_OFFSET: i32 = -FULL_SCALE / 20;
const SPH0645_REAL_BITS: u32 = 18;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(not(test), allow(dead_code, reason = "only the tests plug in another"))]
pub enum MicrophoneKind {
    /// It sends zeros for its first 2^18 clocks.
    Inmp441,
    #[default]
    Ics43434,
    /// It has an offset and only 18 real bits, and changes its data half a clock early.
    Sph0645,
    /// None is plugged in, and `mic_sd` stays low.
    Absent,
}

#[derive(Clone, Debug, Default)]
pub struct Microphone {
    pub kind: MicrophoneKind,
    pub sound: Sound,
}

impl Microphone {
    /// The 24-bit word of a frame, with its sign extended.
    pub fn word(&self, frame: u64, frame_hz: f64) -> i32 {
        let clipped = |offset: i32| {
            let pressure = self.sound.pressure(frame, frame_hz).round() as i32;
            pressure.saturating_add(offset).clamp(-FULL_SCALE, FULL_SCALE - 1)
        };
        match self.kind {
            MicrophoneKind::Absent => 0,
            MicrophoneKind::Inmp441 if frame < INMP441_SILENT_FRAMES => 0,
            MicrophoneKind::Inmp441 | MicrophoneKind::Ics43434 => clipped(0),
            MicrophoneKind::Sph0645 => clipped(SPH0645_OFFSET) & (-1 << (WORD_BITS - SPH0645_REAL_BITS)),
        }
    }
}
