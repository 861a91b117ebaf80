//! Instruments. Each gives the samples of one hit or note, with a peak of about 1.

use std::f64::consts::TAU;

pub const SAMPLE_HZ: u32 = 44_100;
/// Every note fades out over this long, so that its end does not click.
const RELEASE_SECONDS: f64 = 0.02;
const A4_KEY: f64 = 69.0;
const A4_HZ: f64 = 440.0;

/// White noise from -1 to 1, with random access. The hash is SplitMix64's.
pub fn white_noise(index: u64) -> f64 {
    let mut hash = index.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    hash = (hash ^ (hash >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    hash = (hash ^ (hash >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    (hash ^ (hash >> 31)) as i64 as f64 / i64::MAX as f64
}

pub fn sample_count(seconds: f64) -> usize {
    (seconds * f64::from(SAMPLE_HZ)).round() as usize
}

/// Samples a function of the time in seconds and of white noise.
fn render(seconds: f64, mut wave: impl FnMut(f64, f64) -> f64) -> Vec<f32> {
    let sample = |index: usize| {
        let time = index as f64 / f64::from(SAMPLE_HZ);
        (wave(time, white_noise(index as u64)) * ((seconds - time) / RELEASE_SECONDS).min(1.0)) as f32
    };
    (0..sample_count(seconds)).map(sample).collect()
}

fn decay(time: f64, time_constant: f64) -> f64 {
    (-time / time_constant).exp()
}

/// A one-pole low-pass filter.
fn low_pass(corner_hz: f64) -> impl FnMut(f64) -> f64 {
    let (share, mut output) = (1.0 - (-TAU * corner_hz / f64::from(SAMPLE_HZ)).exp(), 0.0);
    move |input| {
        output += share * (input - output);
        output
    }
}

/// A tone that drops in pitch, and the beater's click.
pub fn kick() -> Vec<f32> {
    const REST_HZ: f64 = 48.0;
    const DROP_HZ: f64 = 110.0;
    const DROP_SECONDS: f64 = 0.025;
    let mut muffle = low_pass(3000.0);
    render(0.35, |time, noise| {
        let cycles = REST_HZ * time + DROP_HZ * DROP_SECONDS * (1.0 - decay(time, DROP_SECONDS));
        (TAU * cycles).sin() * decay(time, 0.09) + 0.5 * muffle(noise) * decay(time, 0.004)
    })
}

/// The head's tone, and the wires' rattle.
pub fn snare() -> Vec<f32> {
    const HEAD_HZ: f64 = 190.0;
    let mut muffle = low_pass(4000.0);
    render(0.25, |time, noise| {
        0.5 * (TAU * HEAD_HZ * time).sin() * decay(time, 0.04) + muffle(noise) * decay(time, 0.06)
    })
}

/// High-passed noise, which dies away with this time constant.
pub fn hi_hat(ring_seconds: f64) -> Vec<f32> {
    let mut lows = low_pass(5000.0);
    render(RELEASE_SECONDS + 5.0 * ring_seconds, |time, noise| (noise - lows(noise)) * decay(time, ring_seconds))
}

/// A plucked note, by its MIDI key number. Its higher harmonics are weaker, and die away sooner.
pub fn pluck(key: u8, seconds: f64, harmonics: u32) -> Vec<f32> {
    const ATTACK_SECONDS: f64 = 0.004;
    let hz = A4_HZ * ((f64::from(key) - A4_KEY) / 12.0).exp2();
    render(seconds, |time, _| {
        let fade = decay(time, seconds);
        let harmonic = |number: u32| {
            (TAU * hz * f64::from(number) * time).sin() * fade.powi(number as i32 + 1) / f64::from(number)
        };
        (time / ATTACK_SECONDS).min(1.0) * (1..=harmonics).map(harmonic).sum::<f64>()
    })
}
