//! `sim`.

use super::target::{TargetArguments, seconds};
use super::{console, wrong_usage};
use crate::designs::{Design, Hardware, wand::Timing};
use crate::device::upload::sendable;
use crate::diagnostic::failure;
use crate::files::{AtomicFile, spare_inputs};
use crate::model::player::Button;
use crate::pattern;
use crate::sim::trace::TraceWriter;
use crate::sim::{self, Action, Engine, Event, Simulation};
use crate::sim::{cube::Link, panel::Tilt};
use anyhow::{Result, ensure};
use clap::Args;
use std::io::{BufWriter, Write};
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// What is done to a design while it plays.
#[derive(Args)]
#[command(next_help_heading = "What is done to it")]
pub struct Stimulus {
    /// Press a button at a time, as in pattern@1.5 or brightness@2
    #[arg(long, value_name = "BUTTON@SECONDS", value_parser = press)]
    press: Vec<(Button, u64)>,
    /// Begin to upload a pattern file at a time, as in show.glow@0.5
    #[arg(long, value_name = "FILE@SECONDS", value_parser = timed)]
    upload: Vec<(String, u64)>,
    /// Swing the wand, so many times a second
    #[arg(long, value_name = "HZ", value_parser = |text: &str| number(text, 0.1..=10.0))]
    swing: Option<f64>,
    /// Pulse the wand's trigger, so many times a second
    #[arg(long, value_name = "HZ", value_parser = |text: &str| number(text, 0.1..=500.0))]
    trigger: Option<f64>,
    /// Tilt the panel: the pull to the right and downward, in g, as in 0,1
    #[arg(long, value_name = "RIGHT,DOWN", value_parser = tilt, allow_hyphen_values = true)]
    tilt: Option<Tilt>,
    /// The clock at which the cube's host sends its pictures [default: 8]
    #[arg(long, value_name = "MHZ", value_parser = |text: &str| number(text, 0.01..=20.0))]
    spi_mhz: Option<f64>,
    /// The cube's host sends over Adalight instead
    #[arg(long, conflicts_with = "spi_mhz")]
    adalight: bool,
    /// The cube's host sends frames as fast as it can
    #[arg(long)]
    flat_out: bool,
}

fn number(text: &str, allowed: RangeInclusive<f64>) -> Result<f64, String> {
    let number = text.trim().parse().ok().filter(|number| allowed.contains(number));
    number.ok_or_else(|| format!("give a number from {} to {}", allowed.start(), allowed.end()))
}

pub fn tilt(text: &str) -> Result<Tilt, String> {
    let (right, down) = text.split_once(',').ok_or("give two numbers, as in 0,1")?;
    Ok([number(right, -1.0..=1.0)?, number(down, -1.0..=1.0)?])
}

fn timed(text: &str) -> Result<(String, u64), String> {
    let (what, when) = text.rsplit_once('@').ok_or("put `@` and a time in seconds after it")?;
    Ok((what.to_owned(), seconds(when)?))
}

fn press(text: &str) -> Result<(Button, u64), String> {
    match timed(text)? {
        (name, at_us) if name == "pattern" => Ok((Button::Pattern, at_us)),
        (name, at_us) if name == "brightness" => Ok((Button::Brightness, at_us)),
        _ => Err("the buttons are `pattern` and `brightness`".to_owned()),
    }
}

impl Stimulus {
    /// Refuses what the design, or the engine, would not notice.
    fn check(&self, hardware: &Hardware, engine: Engine) {
        let timing = if let Design::Wand(wand) = &hardware.design { Some(wand.timing) } else { None };
        let (is_cube, has_sand) = (
            matches!(hardware.design, Design::Cube(_)),
            matches!(&hardware.design, Design::Panel(panel) if !panel.hosted),
        );
        let needs = [
            (self.swing.is_some() && timing != Some(Timing::Swing), "--swing is for a wand with `timing = \"swing\"`"),
            (
                self.trigger.is_some() && timing != Some(Timing::Trigger),
                "--trigger is for a wand with `timing = \"trigger\"`",
            ),
            (
                self.swing.or(self.trigger).is_some() && engine == Engine::Model,
                "the wand's model only runs free; use --engine verilog or rtl",
            ),
            (self.tilt.is_some() && !has_sand, "--tilt is for a panel with sand"),
            ((self.spi_mhz.is_some() || self.adalight || self.flat_out) && !is_cube, "only the cube has a host"),
            (self.adalight && !hardware.pinout.has("uart_rx"), "--adalight needs a pin for uart_rx"),
        ];
        if let Some((_, message)) = needs.into_iter().find(|&(is_wrong, _)| is_wrong) {
            wrong_usage(message);
        }
    }

    fn events(&self, hardware: &Hardware) -> Result<Vec<Event>> {
        let needs = |port: &str| {
            ensure!(
                hardware.pinout.has(port),
                failure(
                    format!("this design has no `{port}`"),
                    format!("if it can have one, give it a pin: --set pins.{port}=PIN")
                )
            );
            Ok(())
        };
        let mut events = Vec::new();
        for &(button, at_us) in &self.press {
            needs(sim::button_port(button))?;
            events.push(Event { at_us, action: Action::Press(button) });
        }
        let (mut uploads, mut free_us) = (self.upload.clone(), 0);
        uploads.sort_by_key(|&(_, at_us)| at_us);
        for (file, at_us) in uploads {
            let design = hardware.design.sequencer()?;
            needs("uart_rx")?;
            ensure!(
                at_us >= free_us,
                failure(
                    format!("the upload of {file} begins before the one before it ends"),
                    format!("begin it at {} s or later", free_us as f64 / 1e6)
                )
            );
            let mut pattern = pattern::read(file.as_ref(), Some(&design.strings))?;
            let words = sendable(&mut pattern)?;
            console::report(&pattern.report);
            free_us = at_us + (40_000_000 * words.len() as u64).div_ceil(design.baud.unwrap_or(1).into());
            events.push(Event { at_us, action: Action::Upload(words) });
        }
        Ok(events)
    }
}

#[derive(Args)]
pub struct Sim {
    /// How long to play
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: u64,
    #[arg(long, value_enum, default_value_t)]
    engine: Engine,
    /// Where to write the trace [default: standard output]
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Also write a waveform: of the pins, or with the model, of the LEDs' colours
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    #[command(flatten)]
    stimulus: Stimulus,
    #[command(flatten)]
    target: TargetArguments,
}

impl Sim {
    pub fn run(self) -> Result<()> {
        let uploads = self.stimulus.upload.iter().map(|(file, _)| PathBuf::from(file));
        spare_inputs(self.trace.iter().chain(&self.vcd), &[self.target.files(), uploads.collect()].concat())?;
        let hardware = self.target.load()?.hardware;
        self.stimulus.check(&hardware, self.engine);
        match &self.trace {
            Some(path) => self.play(&hardware, AtomicFile::create(path)?)?.commit(),
            None => self.play(&hardware, BufWriter::new(std::io::stdout())).map(drop),
        }
    }

    fn play<W: Write>(&self, hardware: &Hardware, out: W) -> Result<W> {
        let Stimulus { swing, trigger, tilt, spi_mhz, adalight, flat_out, .. } = self.stimulus;
        let simulation = Simulation {
            engine: self.engine,
            end_us: self.seconds,
            events: self.stimulus.events(hardware)?,
            swing_hz: swing,
            trigger_hz: trigger,
            tilt,
            link: Link {
                spi_hz: spi_mhz.map(|mhz| mhz * 1e6).or(Link::default().spi_hz).filter(|_| !adalight),
                flat_out,
            },
            vcd: self.vcd.clone(),
            built: None,
        };
        let mut trace = TraceWriter::new(out, sim::picture_size(&hardware.design).1);
        let notes = console::with_progress(|progress| {
            simulation.run(hardware, &mut |time_us, picture| trace.frame(time_us, picture), progress)
        })?;
        notes.iter().for_each(|note| console::note(note));
        trace.finish(self.seconds)
    }
}
