//! `verify`.

use super::build::Build;
use super::console;
use super::target::seconds;
use crate::project::verify::verify;
use crate::sim::Engine;
use anyhow::Result;
use clap::Args;

#[derive(Args)]
pub struct Verify {
    /// How long to play each set or picture
    #[arg(long, value_name = "S", value_parser = seconds, default_value = "0.2")]
    seconds: u64,
    #[command(flatten)]
    build: Build,
}

impl Verify {
    pub fn run(self) -> Result<()> {
        let hardware = self.build.load()?;
        let built = self.build.build(&hardware)?.built;
        let verdict = console::with_progress(|progress| {
            verify(&hardware, Engine::Bitstream, Some(&built), self.seconds, progress)
        })?;
        verdict.notes.iter().try_for_each(|note| console::result(note))?;
        console::result(&format!(
            "verified in simulation: its pins give the model's pictures ({} of them, in {:.2} s over {} {})",
            verdict.pictures,
            verdict.end_us as f64 / 1e6,
            verdict.shows,
            if verdict.shows == 1 { "show" } else { "shows" },
        ))
    }
}
