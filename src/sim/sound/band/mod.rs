//! Drum patterns and a short tune, played on the instruments of [`synth`]. The benchmark compiles this too, so
//! it uses nothing else of the crate.

#![cfg_attr(not(test), allow(dead_code, reason = "only the tests and the benchmark play most of the drums"))]

mod synth;

pub use synth::{SAMPLE_HZ, white_noise};

use synth::sample_count;

const STEPS_PER_BEAT: usize = 4;
const STEPS_PER_BAR: usize = 16;
/// The time constants of the hi-hat, in seconds.
const CLOSED_RING: f64 = 0.015;
const OPEN_RING: f64 = 0.06;
/// How much weaker an `o` is than an `x`, in a pattern.
const GHOST_GAIN: f32 = 0.45;

const DEMO_BPM: f64 = 120.0;
/// A bar each of A minor, F, C and G, in MIDI key numbers: the bass note, the chord, and the tune's eight notes.
const DEMO_BARS: [(u8, [u8; 3], [u8; 8]); 4] = [
    (33, [57, 60, 64], [81, 76, 72, 76, 84, 83, 81, 76]),
    (29, [57, 60, 65], [77, 81, 84, 89, 88, 84, 81, 77]),
    (36, [55, 60, 64], [79, 76, 84, 88, 91, 88, 84, 79]),
    (31, [55, 59, 62], [86, 83, 79, 74, 79, 83, 86, 83]),
];
const OCTAVE: u8 = 12;
/// The steps on which the bass plays, and how far above its note.
const BASS_LINE: [(usize, u8); 4] = [(2, 0), (6, OCTAVE), (10, 0), (14, OCTAVE)];
const CHORD_STEPS: [usize; 2] = [0, 8];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DrumStyle {
    /// A kick on every beat, and an open hi-hat between them.
    House,
    /// Kick and snare by turns, under eighth notes.
    Rock,
    /// Kicks off the beat, and ghost notes on the snare.
    Breakbeat,
    /// Sparse and syncopated, with swung sixteenths.
    HipHop,
    /// Kick and snare by turns, and nothing between them.
    Backbeat,
    /// A kick on every beat, under sixteenth notes.
    Disco,
}

impl DrumStyle {
    pub const ALL: [DrumStyle; 6] =
        [Self::House, Self::Rock, Self::Breakbeat, Self::HipHop, Self::Backbeat, Self::Disco];

    /// A bar of sixteenth notes for the kick, the snare, and the closed and the open hi-hat.
    #[rustfmt::skip]
    fn bar(self) -> [&'static [u8; STEPS_PER_BAR]; 4] {
        match self {
            DrumStyle::House =>     [b"x...x...x...x...", b"....x.......x...", b"o..oo..oo..oo..o", b"..x...x...x...x."],
            DrumStyle::Rock =>      [b"x.......x.o.....", b"....x.......x...", b"x.o.x.o.x.o.x.o.", b"................"],
            DrumStyle::Breakbeat => [b"x.o.......xo....", b"....x..o.o..x..o", b"x.o.x.o.x.o.x...", b"..............o."],
            DrumStyle::HipHop =>    [b"x......o..x.....", b"....x.......x...", b"x.o.x.oox.o.x.oo", b"................"],
            DrumStyle::Backbeat =>  [b"x.......x.......", b"....x.......x...", b"................", b"................"],
            DrumStyle::Disco =>     [b"x...x...x...x...", b"....x.......x...", b"xoxoxoxoxoxoxoxo", b"................"],
        }
    }

    /// How late every second sixteenth is, as a part of one.
    fn swing(self) -> f64 {
        if self == DrumStyle::HipHop { 0.25 } else { 0.0 }
    }
}

/// Notes mixed on a grid of sixteenths.
struct Mix {
    samples: Vec<f32>,
    step_seconds: f64,
}

impl Mix {
    fn new(bpm: f64) -> Mix {
        Mix { samples: Vec::new(), step_seconds: 60.0 / bpm / STEPS_PER_BEAT as f64 }
    }

    fn add(&mut self, step: f64, note: &[f32], gain: f32) {
        let start = sample_count(step * self.step_seconds);
        self.samples.resize(self.samples.len().max(start + note.len()), 0.0);
        self.samples[start..].iter_mut().zip(note).for_each(|(mixed, sample)| *mixed += gain * sample);
    }

    fn add_drums(&mut self, style: DrumStyle, steps: usize) {
        let kit = [
            (synth::kick(), 1.0),
            (synth::snare(), 0.8),
            (synth::hi_hat(CLOSED_RING), 0.4),
            (synth::hi_hat(OPEN_RING), 0.3),
        ];
        for ((hit, gain), bar) in kit.iter().zip(style.bar()) {
            for step in 0..steps {
                let swung = step as f64 + style.swing() * (step % 2) as f64;
                match bar[step % STEPS_PER_BAR] {
                    b'x' => self.add(swung, hit, *gain),
                    b'o' => self.add(swung, hit, gain * GHOST_GAIN),
                    _ => {}
                }
            }
        }
    }
}

pub fn drum_loop(bpm: f64, style: DrumStyle, seconds: f64) -> Vec<f32> {
    let mut mix = Mix::new(bpm);
    mix.add_drums(style, (seconds / mix.step_seconds).ceil() as usize);
    mix.samples.resize(sample_count(seconds), 0.0);
    mix.samples
}

/// Four bars that join up when they are looped.
pub fn demo() -> Vec<f32> {
    let (mut mix, steps) = (Mix::new(DEMO_BPM), DEMO_BARS.len() * STEPS_PER_BAR);
    mix.add_drums(DrumStyle::House, steps);
    for (bar, (bass, chord, tune)) in DEMO_BARS.into_iter().enumerate() {
        let at = |step: usize| (bar * STEPS_PER_BAR + step) as f64;
        for (step, interval) in BASS_LINE {
            mix.add(at(step), &synth::pluck(bass + interval, 0.22, 4), 0.3);
        }
        for key in chord {
            let note = synth::pluck(key, 0.7, 3);
            CHORD_STEPS.iter().for_each(|&step| mix.add(at(step), &note, 0.1));
        }
        for (eighth, key) in tune.into_iter().enumerate() {
            mix.add(at(2 * eighth), &synth::pluck(key, 0.24, 3), 0.13);
        }
    }
    // What rings on past the end is heard at the start.
    let mut looped = vec![0.0; sample_count(steps as f64 * mix.step_seconds)];
    for pass in mix.samples.chunks(looped.len()) {
        looped.iter_mut().zip(pass).for_each(|(mixed, sample)| *mixed += sample);
    }
    looped
}
