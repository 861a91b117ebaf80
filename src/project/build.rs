//! Building and flashing a project, and what to say of it.

use super::ready::why_not_ready;
use super::wiring;
use crate::designs::Hardware;
use crate::device::flash::{self, Image};
use crate::device::port::PortChoice;
use crate::toolchain::build::{Built, Origin};
use crate::toolchain::folder::OutputFolder;
use crate::toolchain::tools::{ICEPACK, NEXTPNR, PYTHON, Tool, YOSYS};
use crate::toolchain::{Progress, yowasp};
use anyhow::Result;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Instant;

pub fn default_folder(design: &str) -> PathBuf {
    Path::new("hdl_out").join(design)
}

pub fn has_tools() -> bool {
    [YOSYS, NEXTPNR, ICEPACK].iter().all(|program| program.find().is_ok())
}

pub fn fetch_missing_tools(progress: Progress) -> Result<()> {
    if has_tools() { Ok(()) } else { yowasp::fetch(&PYTHON.find()?.path, progress) }
}

/// The tool that writes the board's flash, unless it cannot take the content. This is asked before the slow build.
pub fn programmer(hardware: &Hardware) -> Result<Tool> {
    let board = hardware.platform.board;
    if board.max_image_bytes().is_some()
        && let Some(content) = hardware.flash_content()?
    {
        flash::check_size(board, board.flash.content_start + content.len())?;
    }
    flash::programmer(board)
}

fn log(hardware: &Hardware) -> Option<Range<usize>> {
    hardware.design.abilities().flash_content?.log()
}

/// A finished build. No other build can use its folder until it is dropped.
pub struct Bitstream {
    pub folder: OutputFolder,
    pub built: Built,
    pub summary: String,
}

impl Bitstream {
    /// `note` is told why ready logic will not do, before any slow step.
    pub fn build(
        hardware: &Hardware,
        folder: &Path,
        fetches_tools: bool,
        note: Progress,
        progress: Progress,
    ) -> Result<Bitstream> {
        let (started, folder) = (Instant::now(), OutputFolder::claim(folder)?);
        folder.make_way_for_build()?;
        let job = hardware.job()?;
        if !job.is_ready() {
            why_not_ready(hardware).inspect(|reason| note(reason));
            if fetches_tools {
                fetch_missing_tools(progress)?;
            }
        }
        let built = job.build_in(&folder, progress)?;
        let summary = format!(
            "{}: {} logic cells, {} block RAMs, {} MHz of a possible {:.1}; {} in {:.2} s",
            folder.path().join("top.bin").display(),
            built.report.logic_cells,
            built.report.block_rams,
            built.report.clock_mhz,
            built.report.fmax_mhz,
            match built.origin {
                Origin::Ready => "from ready logic,",
                Origin::Cache => "logic reused,",
                Origin::Tools => "built",
            },
            started.elapsed().as_secs_f64(),
        );
        Ok(Bitstream { folder, built, summary })
    }

    /// What someone must know who has yet to write it to the board.
    pub fn notes_on_flashing(&self, hardware: &Hardware) -> Vec<String> {
        let board = hardware.platform.board;
        let erasing = log(hardware).and_then(|log| flash::how_to_erase(board, &log)).map(|how| {
            format!(
                "`remember` is on, and its log must start empty. `glowgate flash` sees to that; if you write top.bin \
                 yourself, {how}"
            )
        });
        let refusal = flash::check_size(board, self.built.image.len()).err();
        erasing.into_iter().chain(refusal.map(|error| format!("`glowgate flash` will refuse this: {error}"))).collect()
    }

    /// Writes it to the board, and gives a message with what to check if the LEDs stay dark.
    pub fn flash(&self, hardware: &Hardware, programmer: &Tool, progress: Progress) -> Result<String> {
        let board = hardware.platform.board;
        let image = Image { bytes: &self.built.image, folder: self.folder.path(), log: log(hardware) };
        let mut clauses = vec![format!("flashed the {}", board.name)];
        clauses.extend(flash::write(programmer, board, &image, progress)?.map(String::from));
        if board.serial.needs_replug {
            clauses.push("its USB serial port is gone until you replug it".to_owned());
        } else if let Some(name) = PortChoice::new(None, hardware).boards_own() {
            clauses.push(format!("its serial port is {name}"));
        }
        Ok(format!("{}\nIf it stays dark:\n{}", clauses.join("; "), wiring::text::bullets(&wiring::cautions(hardware))))
    }
}
