//! `verify`.

use super::build::Build;
use super::console;
use super::surroundings::SurroundingsFlags;
use super::target::seconds;
use crate::designs::Hardware;
use crate::project::ready::logic_settings;
use crate::project::simulation::check_noticed;
use crate::project::verify::{tour, verify_tour};
use crate::sim::Engine;
use crate::sim::stimulus::Stimulus;
use crate::sim::tilt::{self, TILT, Tilt};
use crate::toolchain::ready;
use anyhow::Result;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Verify {
    /// How long to play each set or picture
    #[arg(long, value_name = "S", value_parser = seconds, default_value = "0.2")]
    seconds: u64,
    #[command(flatten)]
    surroundings: SurroundingsFlags,
    #[arg(long, help = TILT.help, value_name = "RIGHT,DOWN", value_parser = tilt::parse, allow_hyphen_values = true)]
    tilt: Option<Tilt>,
    /// If it passes, keep its logic in this folder. As `ready` beside the program, that saves a computer the FPGA tools
    #[arg(long, value_name = "DIR")]
    keep_logic: Option<PathBuf>,
    #[command(flatten)]
    build: Build,
}

impl Verify {
    pub fn run(mut self) -> Result<()> {
        self.build.add_inputs(self.surroundings.sound.clone());
        let hardware = self.build.load()?;
        let stimulus = self.stimulus(&hardware)?;
        let built = self.build.build(&hardware)?.built;
        let verdict = console::with_progress(|progress| {
            verify_tour(&hardware, Engine::Bitstream, Some(&built.image), stimulus, progress)
        })?;
        if let Some(folder) = &self.keep_logic {
            ready::store(folder, logic_settings(&hardware), built.logic)?;
        }
        verdict.notes.iter().try_for_each(|note| console::result(note))?;
        console::result(&format!(
            "verified in simulation: its pins give the model's pictures ({} of them, in {:.2} s over {} {})",
            verdict.pictures,
            verdict.end_us as f64 / 1e6,
            verdict.shows,
            if verdict.shows == 1 { "show" } else { "shows" },
        ))
    }

    /// The design's own tour, with what the flags add to it.
    fn stimulus(&self, hardware: &Hardware) -> Result<Stimulus> {
        let mut stimulus = tour(hardware, self.seconds);
        if let Some(tilt) = self.tilt {
            check_noticed(hardware, &TILT)?;
            stimulus.flags.0.insert(0, (&TILT, tilt.into()));
        }
        self.surroundings.apply(hardware, stimulus)
    }
}
