//! The flags of `sim`, `preview` and `verify` that play to a microphone, a knob and `gpio` pins.

use super::target::timed;
use crate::designs::Hardware;
use crate::sim::sound::{REFERENCE_DB, Sound};
use crate::sim::stimulus::number;
use crate::sim::surroundings::{PinLevel, Surroundings, Turn};
use crate::support::diagnostic::failure;
use anyhow::{Result, ensure};
use clap::{Args, ValueHint};
use std::path::PathBuf;

const MAX_SOUND_DB: f64 = 140.0;
const MAX_STEPS: i32 = 1000;

#[derive(Args)]
pub struct SurroundingsFlags {
    /// Play a WAV, MP3, FLAC or Ogg Vorbis file to the microphone
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub sound: Option<PathBuf>,
    /// How loud a full-scale tone in that file is, in dB SPL
    #[arg(long, value_name = "DB", requires = "sound", value_parser = decibels, default_value_t = REFERENCE_DB)]
    sound_db: f64,
    /// Turn the knob at a time, as in 3@1.5, or anticlockwise as in -3@2
    #[arg(long, value_name = "STEPS@SECONDS", value_parser = turn, allow_hyphen_values = true)]
    turn: Vec<Turn>,
    /// Set a gpio pin to 0 or 1 at a time, as in 26=0@1.5
    #[arg(long, value_name = "PIN=LEVEL@SECONDS", value_parser = pin_level)]
    pin: Vec<PinLevel>,
}

fn decibels(text: &str) -> Result<f64, String> {
    number(text, 0.0..=MAX_SOUND_DB)
}

fn turn(text: &str) -> Result<Turn, String> {
    let (steps, at_us) = timed(text)?;
    match steps.trim().parse() {
        Ok(steps) if (-MAX_STEPS..=MAX_STEPS).contains(&steps) => Ok(Turn { at_us, steps }),
        _ => Err(format!("give a whole number of steps from -{MAX_STEPS} to {MAX_STEPS}, as in 3@1.5")),
    }
}

fn pin_level(text: &str) -> Result<PinLevel, String> {
    let (setting, at_us) = timed(text)?;
    let (pin, level) = setting.split_once('=').ok_or("give a pin and its level, as in 26=0@1.5")?;
    let pin = pin.trim().parse().map_err(|_| "give the pin's number, as in 26=0@1.5")?;
    let is_high = match level.trim().to_ascii_lowercase().as_str() {
        "0" | "low" => false,
        "1" | "high" => true,
        _ => return Err("the levels are 0 and 1".to_owned()),
    };
    Ok(PinLevel { at_us, pin, is_high })
}

impl SurroundingsFlags {
    /// Reads the sound. Fails if a flag is for a part that the design lacks.
    pub fn load(&self, hardware: &Hardware) -> Result<Surroundings> {
        let lacks = |flag: &str, part: &str, setting: &str| {
            let help = format!("`pixel` has one with --set {setting}");
            failure(format!("{flag} needs {part}, and this design has none"), help)
        };
        ensure!(
            self.sound.is_none() || hardware.has_port("mic_sd"),
            lacks("--sound", "a microphone", "microphone=true")
        );
        ensure!(self.turn.is_empty() || hardware.has_port("knob_a"), lacks("--turn", "a knob", "knob=brightness"));
        for PinLevel { pin, .. } in &self.pin {
            let is_listed =
                hardware.platform.pinout.bits().any(|(port, _, pad)| port.name == "gpio" && pad == pin.to_string());
            ensure!(is_listed, lacks("--pin", &format!("a `gpio` on pin {pin}"), &format!("pins.gpio={pin}")));
        }
        let sound = self.sound.as_ref().map(|path| Sound::read(path, self.sound_db)).transpose()?;
        let mut pins = self.pin.clone();
        pins.sort_by_key(|level| level.at_us);
        Ok(Surroundings { sound, turns: self.turn.clone(), pins, ..Surroundings::default() })
    }
}
