//! `sim`.

use super::console;
use super::flags::DesignFlags;
use super::surroundings::SurroundingsFlags;
use super::target::{TargetArguments, is_project_file, seconds, timed};
use super::upload;
use crate::designs::{Hardware, Upload, Uploader};
use crate::project::Overrides;
use crate::project::simulation::Simulation;
use crate::sim::Engine;
use crate::sim::bench::PRESS_US;
use crate::sim::stimulus::{Action, ButtonId, Event, HOLD_US, Stimulus};
use crate::sim::trace::TraceWriter;
use crate::support::diagnostic::{WrongUsage, failure};
use crate::support::files::{AtomicFile, refuse_overwriting_inputs};
use crate::support::outputs::Kind;
use anyhow::{Result, ensure};
use clap::Args;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

/// On a serial line, with the start and stop bits.
const BITS_PER_BYTE: u64 = 10;

/// What is done to a design while it plays.
#[derive(Args)]
#[command(next_help_heading = "What is done to it")]
struct Actions {
    /// Press a button at a time, as in pattern@1.5 or brightness@2
    #[arg(long, value_name = "BUTTON@SECONDS", value_parser = press)]
    press: Vec<(ButtonId, u64)>,
    /// Hold a button down for 1.2 s from a time, as in brightness@2
    #[arg(long, value_name = "BUTTON@SECONDS", value_parser = press)]
    hold: Vec<(ButtonId, u64)>,
    /// Begin to upload a pattern, an effect or a project file's first show at a time, as in show.glow@0.5
    #[arg(long, value_name = "FILE@SECONDS", value_parser = timed)]
    upload: Vec<(String, u64)>,
    #[command(flatten)]
    surroundings: SurroundingsFlags,
    #[command(flatten)]
    flags: DesignFlags<false>,
}

fn press(text: &str) -> Result<(ButtonId, u64), String> {
    match timed(text)? {
        (name, at_us) if name == "pattern" => Ok((ButtonId::Pattern, at_us)),
        (name, at_us) if name == "brightness" => Ok((ButtonId::Brightness, at_us)),
        _ => Err("the buttons are `pattern` and `brightness`".to_owned()),
    }
}

/// What `upload` sends for a file. `overrides` apply to a project file.
fn read_upload(file: &Path, device: &dyn Uploader, overrides: &Overrides) -> Result<Upload> {
    if !is_project_file(file) {
        let (warnings, upload) = device.upload(file, &Vec::new())?;
        console::report(&warnings);
        return Ok(upload);
    }
    let (project, upload) = upload::of_show(file, overrides, 0)?;
    let message = format!("the device would refuse a show of {}, which is for other LEDs", file.display());
    let help = "its LEDs, their layout, the current limit and the microphone must be those of the target";
    ensure!(project.hardware.uploader()?.layout_crc() == device.layout_crc(), failure(message, help));
    Ok(upload)
}

impl Actions {
    fn events(&self, hardware: &Hardware, overrides: &Overrides) -> Result<Vec<Event>> {
        let needs = |port: &str| {
            ensure!(
                hardware.has_port(port),
                failure(
                    format!("this design has no `{port}`"),
                    format!("if it can have one, give it a pin: --set pins.{port}=PIN")
                )
            );
            Ok(())
        };
        let mut events = Vec::new();
        for &(button, at_us) in &self.press {
            needs(button.port())?;
            events.push(Event { at_us, action: Action::Press(button) });
        }
        for &(button, at_us) in &self.hold {
            needs(button.port())?;
            let is_during = |&&(other, other_us): &&(ButtonId, u64)| {
                other == button && other_us + PRESS_US >= at_us && other_us <= at_us + HOLD_US
            };
            ensure!(
                self.press.iter().chain(&self.hold).filter(is_during).count() == 1,
                failure(
                    format!("the button that is held from {} s is pressed again meanwhile", at_us as f64 / 1e6),
                    format!("leave it alone until {} s", (at_us + HOLD_US) as f64 / 1e6)
                )
            );
            events.push(Event { at_us, action: Action::Hold(button) });
        }
        let (mut uploads, mut free_us) = (self.upload.clone(), 0);
        uploads.sort_by_key(|&(_, at_us)| at_us);
        for (file, at_us) in uploads {
            let uploader = hardware.uploader()?;
            needs("uart_rx")?;
            ensure!(
                at_us >= free_us,
                failure(
                    format!("the upload of {file} begins before the one before it ends"),
                    format!("begin it at {} s or later", free_us as f64 / 1e6)
                )
            );
            let upload = read_upload(file.as_ref(), uploader, overrides)?;
            free_us =
                at_us + (BITS_PER_BYTE * 1_000_000 * upload.bytes.len() as u64).div_ceil(uploader.baud(None)?.into());
            events.push(Event { at_us, action: Action::Upload(upload.bytes) });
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
    actions: Actions,
    #[command(flatten)]
    target: TargetArguments,
}

impl Sim {
    pub fn run(self) -> Result<()> {
        let uploads = self.actions.upload.iter().map(|(file, _)| PathBuf::from(file));
        refuse_overwriting_inputs(
            self.trace.iter().chain(&self.vcd),
            &[self.target.files(), uploads.chain(self.actions.surroundings.sound.clone()).collect()].concat(),
        )?;
        self.trace.iter().try_for_each(|path| Kind::Trace.check(path))?;
        self.vcd.iter().try_for_each(|path| Kind::Vcd.check(path))?;
        ensure!(
            self.trace.is_none() || self.trace != self.vcd,
            WrongUsage("--trace and --vcd name the same file".into())
        );
        let hardware = self.target.load()?.hardware;
        let (events, flags) =
            (self.actions.events(&hardware, &self.target.options.settings.overrides())?, self.actions.flags.0.clone());
        let stimulus = Stimulus { end_us: self.seconds, events, flags, ..Stimulus::default() };
        let stimulus = self.actions.surroundings.apply(&hardware, stimulus)?;
        let simulation = Simulation { engine: self.engine, stimulus, vcd: self.vcd.clone(), image: None };
        simulation.check(&hardware)?;
        match self.trace.as_deref().filter(|&path| path != Path::new("/dev/stdout")) {
            Some(path) => play(&simulation, &hardware, AtomicFile::create(path)?)?.commit(),
            None => play(&simulation, &hardware, BufWriter::new(console::Stdout)).map(drop),
        }
    }
}

fn play<W: Write>(simulation: &Simulation, hardware: &Hardware, out: W) -> Result<W> {
    let mut trace = TraceWriter::new(out, hardware.design.picture_size().1);
    let notes = console::with_progress(|progress| {
        simulation.run(hardware, &mut |time_us, picture| trace.frame(time_us, picture), progress)
    })?;
    notes.iter().for_each(|note| console::note(note));
    trace.finish(simulation.stimulus.end_us)
}
