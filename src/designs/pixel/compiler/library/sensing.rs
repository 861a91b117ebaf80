//! The built-ins that read the inputs, and what they need to know of those, as text in the library's language.

use super::constants::{declared, list};
use crate::blocks::sensor::axis::Axis;
use crate::designs::pixel::compiler::syntax::{FunctionSyntax, Module, Statement};
use crate::designs::pixel::isa::sound::{
    BASS_BAND, BASS_SAMPLES, BASS_START, BASS_STRIDE, BLOCK_SAMPLES, BLOCKS, SAMPLE_CYCLES,
};
use crate::designs::pixel::layout::inputs::{G_PER_DIGIT, Inputs, Listening, MAX_GPIO_PINS};
use std::f64::consts::{FRAC_2_PI, TAU};

/// A tone of this many dB SPL has this peak, in steps of a 16-bit sample, and with no gain this `energyAverage`.
const REFERENCE_DB: f64 = 94.0;
const REFERENCE_PEAK: f64 = 420_426.0 / 256.0;
const REFERENCE_ENERGY: f64 = 0.05;
/// What the automatic gain begins from, which suits about 85 dB SPL.
const FIRST_GAIN_DB: f64 = 8.0;
/// Those that the bass's bands and their neighbours have.
const BASS_BINS: u32 = 17;
/// The other transform has four times the bass's samples, and each is doubled.
const BASS_BIN_FACTOR: f64 = 8.0;
/// What `accelerometer` has for 1 g, as a Pixelblaze's does.
const ONE_G: f64 = 0.02;
/// In the fraction that an acceleration's port gives.
const DIGITS_PER_ONE: f64 = 4096.0;
/// No pin has this number.
const NO_PIN: i64 = i16::MIN as i64 + 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Microphone,
    Accelerometer,
    Pins,
}

/// Some built-ins that read an input, and their stand-ins for a device that lacks it.
pub struct Sensing {
    real: Module,
    stand_in: Module,
}

impl Sensing {
    /// In the stand-in, variables keep their first values and functions do nothing.
    pub fn new(real: Module) -> Sensing {
        let mut stand_in = real.clone();
        stand_in.main.retain(|statement| matches!(statement, Statement::Expression(_)));
        for function in &mut stand_in.functions {
            *function = FunctionSyntax { name: function.name.take(), ..FunctionSyntax::default() };
        }
        Sensing { real, stand_in }
    }

    /// The module to bind, and whether that stands for absent hardware.
    pub fn module(&self, has_input: bool) -> (&Module, bool) {
        (if has_input { &self.real } else { &self.stand_in }, !has_input)
    }

    /// Those that an effect can use, which leaves out the library's own.
    pub fn names(&self) -> Vec<&str> {
        let names = self.real.declarations.iter().map(|declaration| declaration.name.as_str());
        names.filter(|name| !name.starts_with('$')).collect()
    }
}

fn factor(decibels: f64) -> f64 {
    10_f64.powf(decibels / 20.0)
}

/// What the logic's filters leave of a tone in the bass, at so many turns a sample.
fn bass_response(turns: f64) -> f64 {
    let low_pass = |band: usize| {
        let kept = 1.0 - 0.25_f64.powi(band as i32 + 1);
        (1.0 - kept) / (1.0 - 2.0 * kept * (TAU * turns).cos() + kept * kept).sqrt()
    };
    (0..=BASS_BAND).map(low_pass).product()
}

pub fn of_sound_program(listening: &Listening, cycles_per_ms: u32) -> String {
    let sample_hz = 1000.0 * f64::from(cycles_per_ms) / SAMPLE_CYCLES as f64;
    let (block_hz, bass_turns) = (sample_hz / BLOCK_SAMPLES as f64, 1.0 / (BASS_STRIDE * BASS_SAMPLES) as f64);
    let reference_loudness = REFERENCE_PEAK * FRAC_2_PI;
    let boosts = (0..BASS_BINS).map(|bin| BASS_BIN_FACTOR / bass_response(f64::from(bin) * bass_turns));
    declared(&[
        ("BLOCKS", &BLOCKS),
        ("BLOCK_SAMPLES", &BLOCK_SAMPLES),
        ("BLOCKS_PER_MS", &(block_hz / 1000.0)),
        ("BLOCKS_PER_MINUTE", &(60.0 * block_hz)),
        ("BIN_HZ", &block_hz),
        ("BASS_START", &BASS_START),
        ("BASS_SAMPLES", &BASS_SAMPLES),
        ("BASS_PER_BLOCK", &(BLOCK_SAMPLES / BASS_STRIDE)),
        ("BASS_BIN_HZ", &(sample_hz * bass_turns)),
        ("BASS_BOOSTS", &list(boosts)),
        ("FULL_LOUDNESS", &(reference_loudness / REFERENCE_ENERGY)),
        ("SQUELCH", &(reference_loudness * factor(listening.squelch_db - REFERENCE_DB))),
        ("HAS_AUTO_GAIN", &listening.gain_db.is_none()),
        ("FIRST_GAIN", &factor(listening.gain_db.unwrap_or(FIRST_GAIN_DB))),
    ])
}

/// The axis that points at the viewer, by the right-hand rule.
fn front_axis(right: Axis, up: Axis) -> Axis {
    let is_mirrored = up.index != (right.index + 1) % 3;
    Axis { index: 3 - right.index - up.index, flipped: right.flipped ^ up.flipped ^ is_mirrored }
}

/// A layer takes the time to sense only what its effect names.
pub fn of_layer(inputs: &Inputs, effect: &Module, spectrum: &Sensing) -> String {
    let mut text = String::new();
    if inputs.microphone.is_some() {
        text += &declared(&[
            ("NAMES_SPECTRUM", &effect.names_any(&spectrum.names())),
            ("NAMES_FREQUENCY_DATA", &effect.names_any(&["frequencyData"])),
        ]);
    }
    if let Some(sensor) = inputs.accelerometer {
        text += &declared(&[("NAMES_ACCELEROMETER", &effect.names_any(&["accelerometer"]))]);
        let (right, up) = (sensor.right_axis, sensor.up_axis);
        for (name, axis) in [("RIGHT", right), ("UP", up), ("FRONT", front_axis(right, up))] {
            let scale = DIGITS_PER_ONE * G_PER_DIGIT * if axis.flipped { -ONE_G } else { ONE_G };
            text += &declared(&[(&format!("{name}_AXIS"), &axis.index), (&format!("{name}_SCALE"), &scale)]);
        }
    }
    for bit in (0..MAX_GPIO_PINS).filter(|_| !inputs.gpio.is_empty()) {
        text += &declared(&[(&format!("GPIO_{bit}"), &inputs.gpio.get(bit).map_or(NO_PIN, |&pin| pin.into()))]);
    }
    text
}
