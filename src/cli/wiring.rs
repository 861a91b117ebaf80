//! `wiring`.

use super::target::TargetArguments;
use super::{console, picture};
use crate::project::wiring::{Wiring, drawing, text};
use crate::support::files::refuse_overwriting_inputs;
use crate::support::outputs::Kind;
use anyhow::Result;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct WiringCommand {
    /// Also draw it
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    target: TargetArguments,
}

impl WiringCommand {
    pub fn run(self) -> Result<()> {
        refuse_overwriting_inputs(&self.svg, &self.target.files())?;
        self.svg.iter().try_for_each(|path| Kind::Svg.check(path))?;
        let wiring = Wiring::of(&self.target.load()?.hardware);
        if let Some(path) = &self.svg {
            picture::save(path, drawing::svg(&wiring).as_bytes(), "--svg names what to write")?;
        }
        console::result(&text::list(&wiring))
    }
}
