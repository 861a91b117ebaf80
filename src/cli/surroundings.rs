//! The flags of `sim`, `preview` and `verify` that work a design's inputs, its clock and its supply.

use super::target::{seconds, timed};
use crate::designs::Command;
use crate::designs::Hardware;
use crate::sim::parts::remote::{KEY_US, Key};
use crate::sim::sound::{REFERENCE_DB, Sound};
use crate::sim::stimulus::{Action, Stimulus, number};
use crate::sim::surroundings::{PinLevel, Surroundings, Turn};
use crate::support::diagnostic::failure;
use anyhow::{Result, ensure};
use clap::{Args, ValueHint};
use jiff::civil::DateTime;
use std::ops::RangeInclusive;
use std::path::PathBuf;

const MAX_SOUND_DB: f64 = 140.0;
const MAX_STEPS: i32 = 1000;
/// Those that the board's clock holds.
const YEARS: RangeInclusive<i16> = 2021..=2066;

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
    /// Press a key of a remote at a time, as in 0x45@1.5
    #[arg(long, value_name = "CODE@SECONDS", value_parser = key)]
    ir: Vec<(u8, u64)>,
    /// Send a command over the serial port at a time, as in "level 40@1.5"
    #[arg(long, value_name = "COMMAND@SECONDS", value_parser = timed)]
    send: Vec<(String, u64)>,
    /// The project's local time at the start, as in 2027-06-21T21:00:00
    #[arg(long, value_parser = date)]
    date: Option<DateTime>,
    /// Cut the power at a time, and bring it back. The flash and the real-time clock keep what they had
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    power_cut: Vec<u64>,
}

fn key(text: &str) -> Result<(u8, u64), String> {
    let (code, at_us) = timed(text)?;
    let code = code.trim().to_ascii_lowercase();
    let code = code.strip_prefix("0x").map_or_else(|| code.parse(), |digits| u8::from_str_radix(digits, 16));
    Ok((code.map_err(|_| "give a key's code from 0 to 255, as in 0x45@1.5")?, at_us))
}

pub fn date(text: &str) -> Result<DateTime, String> {
    // A time that says which zone it is in would be read without that.
    let date = text.trim().parse::<DateTime>().ok().filter(|_| text.trim().parse::<jiff::Timestamp>().is_err());
    date.filter(|date| YEARS.contains(&date.year())).ok_or_else(|| {
        format!("give a local time from {} to {}, with no zone, as in 2027-06-21T21:00:00", YEARS.start(), YEARS.end())
    })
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
    /// Adds what the flags ask for to a stimulus. Fails if one is for a part that the design lacks.
    pub fn apply(&self, hardware: &Hardware, mut stimulus: Stimulus) -> Result<Stimulus> {
        let sensed = self.sensed(hardware)?;
        stimulus.surroundings = Surroundings { sound: sensed.sound.or(stimulus.surroundings.sound), ..sensed };
        if self.ir.is_empty() && self.send.is_empty() && self.date.is_none() && self.power_cut.is_empty() {
            return Ok(stimulus);
        }
        let commander = hardware.commander()?;
        let mut keys = self.ir.clone();
        keys.sort_by_key(|&(_, at_us)| at_us);
        let too_close =
            failure("a remote cannot send two keys at once", format!("leave {} s between them", KEY_US as f64 / 1e6));
        ensure!(keys.windows(2).all(|pair| pair[1].1 - pair[0].1 >= KEY_US), too_close);
        let key = |(command, at_us): (u8, u64)| Key {
            at_us,
            address: commander.remote_address(command),
            command,
            repeats: 0,
        };
        stimulus.surroundings.keys = keys.into_iter().map(key).collect();

        let needs_port = !self.send.is_empty() || self.date.is_some() && !hardware.has_port("rtc_sda");
        let no_port = failure(
            "this design has no serial port to send commands or the time over",
            "give `uart_rx` a pin, with `clock = \"external\"`",
        );
        ensure!(!needs_port || hardware.has_port("uart_rx"), no_port);
        let commands = self
            .send
            .iter()
            .map(|(text, at_us)| Ok((commander.parse(text)?, *at_us)))
            .collect::<Result<Vec<(Command, u64)>>>()?;
        // An upload brings controls of its own.
        if !stimulus.events.iter().any(|event| matches!(event.action, Action::Upload(_))) {
            commands.iter().try_for_each(|(command, _)| commander.check(command, None))?;
        }
        commander.schedule(&commands, &mut stimulus)?;
        Ok(stimulus)
    }

    fn sensed(&self, hardware: &Hardware) -> Result<Surroundings> {
        let lacks = |flag: &str, part: &str, setting: &str| {
            let help = format!("`pixel` has one with --set {setting}");
            failure(format!("{flag} needs {part}, and this design has none"), help)
        };
        ensure!(
            self.sound.is_none() || hardware.has_port("mic_sd"),
            lacks("--sound", "a microphone", "microphone=true")
        );
        ensure!(self.turn.is_empty() || hardware.has_port("knob_a"), lacks("--turn", "a knob", "knob=brightness"));
        ensure!(self.ir.is_empty() || hardware.has_port("ir_n"), lacks("--ir", "an infrared receiver", "ir=true"));
        for PinLevel { pin, .. } in &self.pin {
            let is_listed =
                hardware.platform.pinout.bits().any(|(port, _, pad)| port.name == "gpio" && pad == pin.to_string());
            ensure!(is_listed, lacks("--pin", &format!("a `gpio` on pin {pin}"), &format!("pins.gpio={pin}")));
        }
        let sound = self.sound.as_ref().map(|path| Sound::read(path, self.sound_db)).transpose()?;
        let mut pins = self.pin.clone();
        pins.sort_by_key(|level| level.at_us);
        let mut power_cuts_us: Vec<u64> = self.power_cut.iter().copied().filter(|&cut_us| cut_us > 0).collect();
        power_cuts_us.sort_unstable();
        power_cuts_us.dedup();
        Ok(Surroundings {
            sound,
            turns: self.turn.clone(),
            pins,
            date: self.date,
            power_cuts_us,
            ..Surroundings::default()
        })
    }
}
