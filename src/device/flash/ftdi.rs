//! Flashing through an FTDI chip, with iceprog or openFPGALoader. Both verify, and report the FPGA's CDONE.

use super::fault::{Fault, NEEDS_WINUSB};
use super::{ERASED, FORGETTING, Image, announcement, run};
use crate::board::BoardSpec;
use crate::support::diagnostic::failure;
use crate::toolchain::Progress;
use crate::toolchain::tools::{ICEPROG, OPENFPGALOADER, Tool};
use anyhow::Result;
use std::ops::Range;
use std::path::Path;

/// What openFPGALoader says only when something went wrong.
const FAILURE_WORDS: [&str; 3] = ["fail", "error", "flash overflow"];

/// iceprog, or else openFPGALoader. Only that can write a locked flash.
pub fn find(board: &BoardSpec, is_locked: bool) -> Result<Tool> {
    if is_locked {
        let message = format!("openFPGALoader was not found, and iceprog cannot unlock the {}'s flash", board.title);
        return OPENFPGALOADER.find().map_err(|_| failure(message, OPENFPGALOADER.how_to_get()));
    }
    ICEPROG.find().or_else(|missing| OPENFPGALOADER.find().map_err(|_| missing))
}

/// The arguments with which iceprog erases some whole 64 KB blocks.
pub fn erase_arguments(addresses: &Range<usize>) -> String {
    format!("-o {} -e {}", addresses.start, addresses.len())
}

pub struct Ftdi<'a> {
    pub tool: &'a Tool,
    pub board: &'a BoardSpec,
    pub cable: &'a str,
    pub is_locked: bool,
}

impl Ftdi<'_> {
    pub fn write(&self, image: &Image, progress: Progress) -> Result<()> {
        progress(&announcement(self.tool.program.name, image.bytes.len()));
        if let Some(log) = &image.log {
            progress(FORGETTING);
            self.erase(log)?;
        }
        self.run(image.folder, "top.bin", true)
    }

    /// The board may have no bitstream yet, so the FPGA need not start afterwards.
    fn erase(&self, addresses: &Range<usize>) -> Result<()> {
        let folder = tempfile::tempdir()?;
        if self.tool.program == ICEPROG {
            return self.run(folder.path(), &erase_arguments(addresses), false);
        }
        // openFPGALoader erases only the whole flash, or what it is about to write.
        std::fs::write(folder.path().join("blank.bin"), vec![ERASED; addresses.len()])?;
        self.run(folder.path(), &format!("-o {} blank.bin", addresses.start), false)
    }

    /// Runs the tool with the board's arguments and those of a `task`. `must_start` holds it to the FPGA's CDONE.
    fn run(&self, folder: &Path, task: &str, must_start: bool) -> Result<()> {
        let ((vendor, product), is_iceprog) = (self.board.usb_id, self.tool.program == ICEPROG);
        let arguments = if is_iceprog {
            format!("-d i:{vendor:#06x}:{product:#06x} {task}")
        } else {
            let (cable, unlock) = (self.cable, if self.is_locked { " --unprotect-flash" } else { "" });
            format!("-b ice40_generic -c {cable} --vid {vendor:#06x} --pid {product:#06x} --verify{unlock} {task}")
        };
        let (succeeded, said) = run(self.tool, folder, &arguments)?;
        let mut lower = said.to_lowercase();
        if !must_start && is_iceprog {
            lower = lower.replace("cdone", "");
        } else if !must_start {
            // openFPGALoader waits for CDONE last, and says "fail" if it stays low.
            lower.truncate(lower.rfind("cdone").unwrap_or(lower.len()));
        }
        let reports_failure = !is_iceprog && FAILURE_WORDS.iter().any(|word| lower.contains(word));
        if succeeded && !reports_failure && !stayed_unconfigured(&lower) {
            return Ok(());
        }
        Err(explain(&lower, self.board).quoting(self.tool, &said))
    }
}

/// Whether the last word on CDONE, which the FPGA raises once it has loaded a bitstream, is bad.
fn stayed_unconfigured(output: &str) -> bool {
    let last = output
        .rsplit_once("cdone")
        .and_then(|(_, rest)| rest.split(|letter: char| !letter.is_alphabetic()).find(|word| !word.is_empty()));
    matches!(last, Some("low" | "fail"))
}

fn explain(output: &str, board: &BoardSpec) -> Fault {
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| output.contains(phrase));
    if says(&["permission", "access denied", "usb_open() failed"]) {
        Fault::no_permission(board)
    } else if says(&["can't find", "not found", "unable to open"]) {
        Fault::not_opened(board, NEEDS_WINUSB)
    } else if says(&["write error", "read error", "usb bulk"]) {
        Fault::cut_short()
    } else if says(&["found difference", "verification failed"]) {
        Fault::new(
            "flashing failed: the flash does not read back as it was written",
            "replug the board and try again, with nothing else connected to its flash pins. If that fails too, the \
             flash may be write-protected: `iceprog -p top.bin` lifts that on most boards",
        )
    } else if stayed_unconfigured(output) {
        Fault::new(
            "the FPGA did not start from what was written",
            "check that --board names this board, and that nothing is connected to its flash pins; then replug it",
        )
    } else {
        Fault::unknown()
    }
}
