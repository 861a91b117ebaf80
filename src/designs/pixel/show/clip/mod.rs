//! Shows that are made of frames in the flash, and scrolling text.
//!
//! A frame is the time that it stays, in three bytes of 256ths of a millisecond; the address of the next, in three;
//! a check; its LEDs, in runs; and another check. A run begins with its length less one, plus 128 if it has one
//! colour for all its LEDs and not one for each. A colour is a byte for each of its [`Samples`].
//! `player.js` reads them.

pub mod fseq;
pub mod picture;
pub mod text;

use crate::designs::pixel::compiler::raw;
use crate::designs::pixel::show::format::append_check;
use crate::picture::light::linear;
use crate::support::diagnostic::{Source, failure};
use anyhow::{Result, bail};
use std::ops::ControlFlow;
use std::path::Path;

const PLAYER: &str = include_str!("player.js");
const MAX_RUN_LENGTH: usize = 128;
const REPEATS: u8 = 0x80;
/// The player's clock must hold a frame's time and a `delta`.
const MAX_FRAME_US: u64 = 16_000_000;
/// Of a frame, beside its runs.
const FRAMING_BYTES: usize = 10;
const OPAQUE: u8 = u8::MAX;

/// The bytes that each LED has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Samples {
    Rgb = 3,
    /// The fourth is how much of the LED it covers. The colour is not multiplied by that.
    Rgba = 4,
}

/// What a clip may take.
#[derive(Clone, Copy)]
pub struct Room {
    pub address: usize,
    /// The first address that it may not use.
    pub end: usize,
    /// That of its show. Any frames after it are left out.
    pub stay_ms: Option<u32>,
}

/// Like most addresses it has bits in both halves of a word, so it takes the most code to load.
const STAND_IN_ADDRESS: usize = 0x4_0148;

pub struct Clip {
    name: String,
    pub samples: Samples,
    address: usize,
    pub bytes: Vec<u8>,
    /// Every frame stays for a multiple of this.
    step_us: u64,
    length_us: u64,
    /// The light, from 0 to 1, that each byte stands for.
    light: Vec<f32>,
}

impl Clip {
    /// One with no frames, by whose player a show is measured before the flash is shared out.
    pub fn stand_in(path: &Path, samples: Samples) -> Clip {
        let (name, light) = (path.display().to_string(), (0..=u8::MAX).map(linear).collect());
        Clip { name, samples, address: STAND_IN_ADDRESS, bytes: Vec::new(), step_us: MAX_FRAME_US, length_us: 0, light }
    }

    /// The time between the device's frames: no less than `fps` asks, and one that the clip's own frames fall on.
    pub fn frame_us(&self, fps: u32) -> f64 {
        let (least_us, step_us) = (1e6 / f64::from(fps), self.step_us as f64);
        let fitted_us = step_us / (step_us / least_us + 1e-6).floor();
        if fitted_us <= 1e6 { fitted_us } else { least_us }
    }

    /// How far the player's clock runs ahead.
    fn lead_ms(&self, frame_us: f64) -> f64 {
        frame_us.min(self.step_us as f64) / 2e3
    }

    /// The time after which the player would begin it again.
    pub fn once_ms(&self, frame_us: f64) -> u32 {
        ((self.length_us as f64 / 1e3 - self.lead_ms(frame_us)) as u32).max(1)
    }

    /// The effect that plays it, and the built-ins that this calls.
    pub fn player(&self, frame_us: f64) -> (Source, String) {
        let levels: Vec<String> =
            self.light.iter().map(|light| raw((light * 65535.0).round() as u64).to_string()).collect();
        let text = "export function beforeRender(delta) { advanceClip(delta) }\nexport function render(index) { paintClip(index) }";
        let (address, lead_ms) = (raw(self.address as u64), self.lead_ms(frame_us));
        let (has_alpha, levels) = (u8::from(self.samples == Samples::Rgba), levels.join(", "));
        let constants = format!(
            "var $CLIP_ADDRESS = {address}, $CLIP_LEAD = {lead_ms}, $HAS_ALPHA = {has_alpha}, $LEVELS = [{levels}]"
        );
        (Source { name: self.name.clone(), text: text.into() }, format!("{constants}\n{PLAYER}"))
    }
}

/// Packs frames, until they have all come, or the show's time is over, or the flash is full.
pub struct ClipWriter {
    samples: Samples,
    address: usize,
    /// The first address that it may not use.
    end: usize,
    stay_us: u64,
    bytes: Vec<u8>,
    /// The newest frame, which is held until one comes that differs.
    held: Vec<u8>,
    held_us: u64,
    written_us: u64,
    step_us: u64,
    is_full: bool,
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

fn runs(colors: &[&[u8]]) -> Vec<u8> {
    let (mut packed, mut rest) = (Vec::new(), colors);
    while let Some(first) = rest.first() {
        let ahead = &rest[..rest.len().min(MAX_RUN_LENGTH)];
        let same = ahead.iter().take_while(|color| *color == first).count();
        let differing = ahead.windows(2).position(|pair| pair[0] == pair[1]).unwrap_or(ahead.len());
        let (length, mark, colors) = if same > 1 { (same, REPEATS, 1) } else { (differing, 0, differing) };
        packed.push(mark | (length - 1) as u8);
        packed.extend(rest[..colors].iter().copied().flatten());
        rest = &rest[length..];
    }
    packed
}

impl ClipWriter {
    pub fn new(Room { address, end, stay_ms }: Room, samples: Samples) -> ClipWriter {
        let stay_us = stay_ms.map_or(u64::MAX, |stay_ms| 1000 * u64::from(stay_ms));
        let (bytes, held) = Default::default();
        ClipWriter {
            samples,
            address,
            end,
            stay_us,
            bytes,
            held,
            held_us: 0,
            written_us: 0,
            step_us: 0,
            is_full: false,
        }
    }

    /// Takes each LED's samples. Breaks if no more frames are wanted.
    pub fn push(&mut self, stays_us: u64, bytes: &[u8]) -> ControlFlow<()> {
        if self.held != bytes {
            self.flush(false);
            bytes.clone_into(&mut self.held);
        }
        self.held_us += stays_us;
        self.step_us = greatest_common_divisor(self.step_us, stays_us);
        if self.is_full || self.written_us + self.held_us >= self.stay_us {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn flush(&mut self, is_last: bool) {
        let colors: Vec<&[u8]> = self.held.chunks(self.samples as usize).collect();
        let (runs, ticks) = (runs(&colors), |us: u64| (us * 256 + 500) / 1000);
        while self.held_us > 0 {
            // A long frame is cut in equal parts, so that none is too short to be counted.
            let stays_us = self.held_us / self.held_us.div_ceil(MAX_FRAME_US);
            let following = self.address + self.bytes.len() + FRAMING_BYTES + runs.len();
            self.is_full |= following > self.end;
            if self.is_full {
                return;
            }
            let (start, stays) = (self.bytes.len(), ticks(self.written_us + stays_us) - ticks(self.written_us));
            (self.held_us, self.written_us) = (self.held_us - stays_us, self.written_us + stays_us);
            let next = if is_last && self.held_us == 0 { self.address } else { following };
            [stays as u32, next as u32].iter().for_each(|number| self.bytes.extend(&number.to_be_bytes()[1..]));
            append_check(&mut self.bytes, start);
            self.bytes.extend(&runs);
            append_check(&mut self.bytes, start);
        }
    }

    /// `length_us` is that of the whole file.
    pub fn finish(mut self, name: &str, length_us: u64, light: &dyn Fn(u8) -> f32) -> Result<Clip> {
        self.flush(true);
        if self.is_full {
            let (fitting, length) = ((self.written_us / 100_000) as f64 / 10.0, length_us as f64 / 1e6);
            bail!(failure(
                format!("{name} does not fit the flash: {fitting} of its {length:.1} seconds would"),
                format!("give its `[[show]]` `seconds = {fitting}` to keep that much, or have fewer clips or frames"),
            ));
        }
        let light = (0..=u8::MAX).map(light).collect();
        let ClipWriter { samples, address, bytes, step_us, .. } = self;
        Ok(Clip { name: name.to_owned(), samples, address, bytes, step_us, length_us, light })
    }
}
