//! `emit`, `build` and `flash`.

use super::console;
use super::target::TargetArguments;
use crate::designs::Hardware;
use crate::device::flash;
use crate::project::wiring;
use crate::support::files::spare_inputs;
use crate::toolchain::build::Built;
use crate::toolchain::folder::{OutputFolder, remove_results};
use crate::toolchain::tools::{ICEPACK, NEXTPNR, PYTHON, YOSYS};
use crate::toolchain::{Progress, yowasp};
use anyhow::Result;
use clap::Args;
use std::path::{Path, PathBuf};
use std::time::Instant;

#[derive(Args)]
pub struct Emit {
    /// The folder to write in [default: hdl_out/<design>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    target: TargetArguments,
}

impl Emit {
    fn folder(&self, design: &str) -> Result<PathBuf> {
        let folder = self.out.clone().unwrap_or_else(|| Path::new("hdl_out").join(design));
        spare_inputs(
            &["top.v", "top.pcf", "top.bin", "pictures.bin", "content.bin"].map(|name| folder.join(name)),
            &self.target.files(),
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

/// Fetches the build tools, unless they can all be found.
pub fn fetch_missing_tools(progress: Progress) -> Result<()> {
    if [YOSYS, NEXTPNR, ICEPACK].iter().all(|program| program.find().is_ok()) {
        Ok(())
    } else {
        yowasp::fetch(&PYTHON.find()?.path, progress)
    }
}

impl Build {
    pub fn run(self) -> Result<()> {
        self.build(&self.load()?).map(drop)
    }

    pub fn flash(self) -> Result<()> {
        let hardware = self.load()?;
        let board = hardware.platform.board;
        let programmer = flash::programmer(board)?;
        let (folder, _) = self.build(&hardware)?;
        console::with_progress(|progress| {
            progress(&format!("flashing ({})", programmer.program.name));
            flash::flash(&programmer, board, folder.path())
        })?;
        console::result(&format!("flashed the {}; its USB serial port is gone until you replug it", board.name))?;
        console::result(&format!("If it stays dark:\n{}", wiring::text::bullets(&wiring::cautions(&hardware))))
    }

    /// Even a mistake in a pattern must not leave the last bitstream looking like this one.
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

    /// No other build can use the folder until it is dropped.
    pub fn build(&self, hardware: &Hardware) -> Result<(OutputFolder, Built)> {
        let (started, folder) = (Instant::now(), OutputFolder::claim(&self.emit.folder(hardware.name())?)?);
        folder.remove_results()?;
        let built = console::with_progress(|progress| {
            if self.fetch_tools {
                fetch_missing_tools(progress)?;
            }
            hardware.job()?.build_in(&folder, progress)
        })?;
        let report = built.report;
        console::result(&format!(
            "{}: {} logic cells, {} block RAMs, {} MHz of a possible {:.1}; {} in {:.2} s",
            folder.path().join("top.bin").display(),
            report.logic_cells,
            report.block_rams,
            report.clock_mhz,
            report.fmax_mhz,
            if built.was_cached { "logic reused," } else { "built" },
            started.elapsed().as_secs_f64(),
        ))?;
        Ok((folder, built))
    }
}
