//! The microphone's end of an I2S bus.
//!
//! ```text
//! clock            0       1       2           24      25
//! mic_sck      ‾\___/‾‾‾\___/‾‾‾\___/‾‾‾ ... \___/‾‾‾\___/‾‾‾
//! mic_ws       ‾\_______________________ ... ________________   high for clocks 32 to 63
//! mic_sd       ---------< bit 23 X bit 22 ... X bit 0 >------   INMP441, ICS-43434
//! mic_sd       -----< bit 23 X bit 22 X  ...  bit 0 >--------   SPH0645
//! ```

use super::{CLOCKS_PER_FRAME, Microphone, MicrophoneKind, WORD_BITS};
use crate::sim::bench::PinBench;
use crate::sim::pin_map::{Pin, PinMap};
use crate::sim::sound::white_noise;
use anyhow::{Context, Result, ensure};
use std::ops::RangeInclusive;

/// The frames of 50 to 32 kHz. The bench rounds its times, so each end has a nanosecond to spare.
const FRAME_NS: RangeInclusive<u64> = 19_999..=31_251;
/// The longest that the data takes to change: after the clock's rise in the SPH0645, and its fall in the others.
const SPH0645_DELAY_NS: u64 = 66;
const STANDARD_DELAY_NS: u64 = 75;

/// The frame that is being sent.
#[derive(Clone, Copy)]
struct Frame {
    number: u64,
    began_ns: u64,
    word: i32,
    /// How often the clock has fallen since the fall that began it.
    clock: u32,
}

/// A microphone on the ports `mic_sck`, `mic_ws` and `mic_sd`. Frame 0 begins at the first fall of `mic_ws`.
pub struct MicrophonePins {
    microphone: Microphone,
    frame_hz: f64,
    /// Clock, word select and data.
    pins: [Pin; 3],
    sck: bool,
    ws: bool,
    sd: bool,
    frame: Option<Frame>,
}

impl MicrophonePins {
    pub fn new(microphone: Microphone, pins: &PinMap, frame_hz: f64) -> Self {
        let pins = ["mic_sck", "mic_ws", "mic_sd"].map(|port| pins.pin(port));
        Self { microphone, frame_hz, pins, sck: true, ws: true, sd: false, frame: None }
    }

    /// To be called at every change of the bench's outputs. It does nothing for a design without the ports.
    pub fn observe(&mut self, bench: &mut PinBench) -> Result<()> {
        let [sck_pin, ws_pin, sd_pin] = self.pins;
        let (now_ns, sck, ws) = (bench.now_ns(), bench.is_high(sck_pin), bench.is_high(ws_pin));
        if (sck, ws) == (self.sck, self.ws) || sck_pin.width == 0 {
            return Ok(());
        }
        self.follow(now_ns, sck, ws)
            .with_context(|| format!("the microphone would not accept this, at {now_ns} ns"))?;
        if let Some((level, max_delay_ns)) = self.output(now_ns)
            && level != self.sd
        {
            // The datasheets allow any delay up to the longest, so a receiver gets both extremes.
            let delay_ns = if coin_toss(!now_ns) { max_delay_ns } else { 0 };
            bench.schedule(now_ns + delay_ns, sd_pin, level);
            self.sd = level;
        }
        Ok(())
    }

    /// Keeps count of the clocks and the frames, and checks them.
    fn follow(&mut self, now_ns: u64, sck: bool, ws: bool) -> Result<()> {
        let (clock_fell, ws_changed) = (self.sck && !sck, ws != self.ws);
        (self.sck, self.ws) = (sck, ws);
        ensure!(clock_fell || !ws_changed, "mic_ws changed other than as the clock fell");
        if !clock_fell {
            return Ok(());
        }
        if let Some(frame) = &mut self.frame {
            frame.clock += 1;
            let is_due = frame.clock.is_multiple_of(CLOCKS_PER_FRAME / 2);
            ensure!(ws_changed == is_due, "a frame must have 64 clocks, and mic_ws must change after every 32");
        }
        if ws_changed && !ws {
            if let Some(last) = self.frame {
                let frame_ns = now_ns - last.began_ns;
                ensure!(FRAME_NS.contains(&frame_ns), "a frame of {frame_ns} ns is outside 32 to 50 kHz");
            }
            let number = self.frame.map_or(0, |last| last.number + 1);
            let word = self.microphone.word(number, self.frame_hz);
            self.frame = Some(Frame { number, began_ns: now_ns, word, clock: 0 });
        }
        Ok(())
    }

    /// The level that this edge of the clock brings, if it brings one, and how long that may take.
    fn output(&self, now_ns: u64) -> Option<(bool, u64)> {
        let (clocks_early, max_delay_ns) = match (self.microphone.kind, self.sck) {
            (MicrophoneKind::Sph0645, true) => (1, SPH0645_DELAY_NS),
            (MicrophoneKind::Inmp441 | MicrophoneKind::Ics43434, false) => (0, STANDARD_DELAY_NS),
            _ => return None,
        };
        let level = match self.frame.map(|frame| (frame.word, frame.clock + clocks_early)) {
            Some((word, clock @ 1..=WORD_BITS)) => word >> (WORD_BITS - clock) & 1 == 1,
            // Outside the word the output floats.
            _ => coin_toss(now_ns),
        };
        Some((level, max_delay_ns))
    }
}

fn coin_toss(seed: u64) -> bool {
    white_noise(seed) < 0.0
}
