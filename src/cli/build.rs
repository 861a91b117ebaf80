//! `emit`, `build` and `flash`.

use super::console;
use super::target::TargetArguments;
use crate::designs::Hardware;
use crate::project::build::{Bitstream, default_folder, programmer};
use crate::support::files::refuse_overwriting_inputs;
use crate::toolchain::folder::remove_results;
use anyhow::Result;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Emit {
    /// The folder to write in [default: hdl_out/<design>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    target: TargetArguments,
    /// Files that the command reads besides the target's.
    #[arg(skip)]
    other_inputs: Vec<PathBuf>,
}

impl Emit {
    fn folder(&self, design: &str) -> Result<PathBuf> {
        let folder = self.out.clone().unwrap_or_else(|| default_folder(design));
        refuse_overwriting_inputs(
            &["top.v", "top.pcf", "top.bin", "pictures.bin", "content.bin"].map(|name| folder.join(name)),
            &[self.target.files(), self.other_inputs.clone()].concat(),
        )?;
        Ok(folder)
    }

    pub fn run(self) -> Result<()> {
        let hardware = self.target.load()?.hardware;
        let folder = self.folder(hardware.name())?;
        hardware.job()?.emit(&folder)?;
        console::result(&format!("{}\n{}", folder.join("top.v").display(), folder.join("top.pcf").display()))
    }
}

#[derive(Args)]
pub struct Build {
    /// If yosys or nextpnr is missing, fetch it from PyPI into Glowgate's own folder
    #[arg(long)]
    fetch_tools: bool,
    #[command(flatten)]
    emit: Emit,
}

impl Build {
    pub fn run(self) -> Result<()> {
        let hardware = self.load()?;
        self.build(&hardware)?.notes_on_flashing(&hardware).iter().for_each(|note| console::note(note));
        Ok(())
    }

    pub fn flash(self) -> Result<()> {
        let hardware = self.load()?;
        let programmer = programmer(&hardware)?;
        let bitstream = self.build(&hardware)?;
        console::result(&console::with_progress(|progress| bitstream.flash(&hardware, &programmer, progress))?)
    }

    /// Names more files that no output may replace.
    pub fn add_inputs(&mut self, files: impl IntoIterator<Item = PathBuf>) {
        self.emit.other_inputs.extend(files);
    }

    /// Loads the project. If that fails, the last build's results are removed, so that they are not taken for this one's.
    pub fn load(&self) -> Result<Hardware> {
        let target = &self.emit.target;
        target.load().map(|project| project.hardware).or_else(|error| {
            let design = target.target().family(&target.options.overrides()).map(|family| family.name());
            if design.is_some() || self.emit.out.is_some() {
                remove_results(&self.emit.folder(design.unwrap_or_default())?)?;
            }
            Err(error)
        })
    }

    pub fn build(&self, hardware: &Hardware) -> Result<Bitstream> {
        let folder = self.emit.folder(hardware.name())?;
        let bitstream = console::with_progress(|progress| {
            Bitstream::build(hardware, &folder, self.fetch_tools, &console::note, progress)
        })?;
        console::result(&bitstream.summary)?;
        Ok(bitstream)
    }
}
