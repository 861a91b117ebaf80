//! The sound that reaches a simulated microphone: from a file, from samples, or from a drum machine.

mod band;
mod file;
mod framing;
mod resample;
#[cfg(test)]
mod tests;

use anyhow::Result;
use resample::Resampler;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, LazyLock};

#[cfg(test)]
pub use band::DrumStyle;
pub use band::white_noise;

/// The level at which microphones are specified: one pascal.
pub const REFERENCE_DB: f64 = 94.0;
/// The peak of a tone at [`REFERENCE_DB`] in a microphone's 24-bit word: -26 dBFS.
const REFERENCE_PEAK: f64 = 420_426.0;
const DEMO_DB: f64 = 85.0;

/// The peak of a tone of so many dB SPL, in units of a microphone's 24-bit word.
pub fn tone_peak(db_spl: f64) -> f64 {
    REFERENCE_PEAK * 10_f64.powf((db_spl - REFERENCE_DB) / 20.0)
}

fn tone_rms(db_spl: f64) -> f64 {
    tone_peak(db_spl) / std::f64::consts::SQRT_2
}

/// Sound pressure over time. Clones share their samples, and the default is silence.
#[derive(Clone, Default)]
pub struct Sound {
    source: Option<Arc<Resampler>>,
    /// The pressure of a sample of 1.
    gain: f64,
    noise_peak: f64,
    /// So much of its beginning is left out.
    skipped_seconds: f64,
}

impl Sound {
    /// Reads a WAV, MP3, FLAC or Ogg Vorbis file, in which a full-scale tone is `full_scale_db` dB SPL.
    pub fn read(path: &Path, full_scale_db: f64) -> Result<Sound> {
        let (samples, hz) = file::read(path)?;
        Ok(Sound::of_samples(samples, hz, full_scale_db))
    }

    /// Samples in which a tone with a peak of 1 is `full_scale_db` dB SPL. Silence follows them.
    pub fn of_samples(samples: Vec<f32>, hz: u32, full_scale_db: f64) -> Sound {
        Sound::new(Resampler::once(samples, hz), tone_peak(full_scale_db))
    }

    /// Endless music at 120 beats a minute and 85 dB SPL, with a beat at time 0.
    pub fn demo() -> Sound {
        static DEMO: LazyLock<Sound> = LazyLock::new(|| {
            let samples = band::demo();
            let gain = gain_for(&samples, DEMO_DB);
            Sound::new(Resampler::looped(samples, band::SAMPLE_HZ), gain)
        });
        DEMO.clone()
    }

    /// Drums whose beats are at the multiples of 60 / `bpm` seconds, with an RMS level of `db_spl`.
    #[cfg(test)]
    pub fn drum_loop(bpm: f64, style: DrumStyle, seconds: f64, db_spl: f64) -> Sound {
        let samples = band::drum_loop(bpm, style, seconds);
        let gain = gain_for(&samples, db_spl);
        Sound::new(Resampler::once(samples, band::SAMPLE_HZ), gain)
    }

    fn new(source: Resampler, gain: f64) -> Sound {
        Sound { source: Some(Arc::new(source)), gain, ..Sound::default() }
    }

    /// The same over endless white noise, which is the same in every run.
    #[cfg(test)]
    pub fn with_noise(self, db_spl: f64) -> Sound {
        // Uniform noise peaks at √3 times its RMS.
        Sound { noise_peak: tone_rms(db_spl) * 3_f64.sqrt(), ..self }
    }

    /// The same, from so many seconds in.
    pub fn starting_at(self, seconds: f64) -> Sound {
        Sound { skipped_seconds: seconds, ..self }
    }

    /// The pressure at `frame / frame_hz` seconds, in units of a microphone's 24-bit word, without what is above half
    /// of `frame_hz`. The first call with each `frame_hz` takes a few milliseconds to make a filter.
    pub fn pressure(&self, frame: u64, frame_hz: f64) -> f64 {
        let frame = frame + (self.skipped_seconds * frame_hz) as u64;
        let signal = self.source.as_ref().map_or(0.0, |source| f64::from(source.sample(frame, frame_hz)));
        self.gain * signal + self.noise_peak * white_noise(frame)
    }
}

/// The gain that brings samples to an RMS level.
fn gain_for(samples: &[f32], db_spl: f64) -> f64 {
    let energy: f64 = samples.iter().map(|&sample| f64::from(sample).powi(2)).sum();
    if energy == 0.0 { 0.0 } else { tone_rms(db_spl) / (energy / samples.len() as f64).sqrt() }
}

impl fmt::Debug for Sound {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let seconds = self.source.as_ref().map_or(0.0, |source| source.seconds());
        formatter.debug_struct("Sound").field("seconds", &seconds).finish_non_exhaustive()
    }
}
