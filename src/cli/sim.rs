//! `sim`.

use super::console;
use super::target::{TargetArguments, seconds};
use crate::designs::Hardware;
use crate::device::upload::sendable;
use crate::diagnostic::failure;
use crate::files::AtomicFile;
use crate::model::player::Button;
use crate::pattern;
use crate::sim::trace::TraceWriter;
use crate::sim::{self, Action, Engine, Event, Simulation};
use anyhow::{Result, ensure};
use clap::Args;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

/// What is done to a design while it plays.
#[derive(Args)]
pub struct Stimulus {
    /// Press a button at a time, as in pattern@1.5 or brightness@2
    #[arg(long, value_name = "BUTTON@SECONDS", value_parser = press)]
    press: Vec<(Button, u64)>,
    /// Begin to upload a pattern file at a time, as in show.glow@0.5
    #[arg(long, value_name = "FILE@SECONDS", value_parser = timed)]
    upload: Vec<(String, u64)>,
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
    pub fn events(&self, hardware: &Hardware) -> Result<Vec<Event>> {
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
        let hardware = self.target.load()?.hardware;
        match &self.trace {
            Some(path) => self.play(&hardware, AtomicFile::create(path)?)?.commit(),
            None => self.play(&hardware, BufWriter::new(std::io::stdout())).map(drop),
        }
    }

    fn play<W: Write>(&self, hardware: &Hardware, out: W) -> Result<W> {
        let simulation = Simulation {
            engine: self.engine,
            end_us: self.seconds,
            events: self.stimulus.events(hardware)?,
            vcd: self.vcd.clone(),
        };
        let mut trace = TraceWriter::new(out, sim::picture_size(&hardware.design).1);
        let notes = console::with_progress(|progress| {
            simulation.run(hardware, &mut |time_us, picture| trace.frame(time_us, picture), progress)
        })?;
        notes.iter().for_each(|note| console::note(note));
        trace.finish(self.seconds)
    }
}
