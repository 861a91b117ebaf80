//! Flashing through a microcontroller's USB DFU, with dfu-util.
//!
//! The pico-ice's firmware writes a download from address 0, and erases each sector that it reaches. It then lets the
//! FPGA start, and answers with a status that says whether CDONE rose. It cannot seek, and cannot read back.

use super::fault::{Fault, NEEDS_WINUSB};
use super::{ERASED, Image, announcement, run};
use crate::board::BoardSpec;
use crate::toolchain::Progress;
use crate::toolchain::tools::Tool;
use anyhow::Result;

pub const UNCHECKED: &str = "the FPGA has started, but this board cannot read its flash back";

/// DFU's statuses OK and errFIRMWARE.
const STATUS_OK: &str = "0";
const STATUS_NOT_STARTED: &str = "10";

pub fn write(tool: &Tool, board: &BoardSpec, alt: u8, image: &Image, progress: Progress) -> Result<()> {
    let mut bytes = image.bytes.to_vec();
    if let Some(log) = &image.log {
        progress("to forget the show and the brightness that this board remembers, all of its flash must be written");
        bytes.resize(log.end, ERASED);
    }
    progress(&announcement(tool.program.name, bytes.len()));
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("top.bin"), bytes)?;
    // With only the first ID, any other device that is in DFU mode would match too.
    let id = format!("{:04x}:{:04x}", board.usb_id.0, board.usb_id.1);
    // The exit status tells nothing: it is 0 after a bad last status, and often not 0 once the reset has taken the board away.
    let (_, said) = run(tool, folder.path(), &format!("-d {id},{id} -a {alt} -D top.bin -R"))?;
    judge(&said, board).map_err(|fault| fault.quoting(tool, &said))
}

/// A success is a whole download, then only good statuses, and then dfu-util's "Done!".
fn judge(output: &str, board: &BoardSpec) -> Result<(), Fault> {
    let ending = output.split_once("Download done.").map_or("", |(_, ending)| ending);
    let statuses: Vec<&str> = ending.split("status(").skip(1).filter_map(|rest| rest.split(')').next()).collect();
    if !statuses.is_empty() && statuses.iter().all(|&status| status == STATUS_OK) && ending.contains("Done!") {
        Ok(())
    } else if statuses.contains(&STATUS_NOT_STARTED) {
        Err(Fault::did_not_start(
            "check that nothing is connected to its flash pins, and replug it. If its DONE LED is lit, the FPGA did \
             start, and the firmware misreports that: load the maker's default firmware",
        ))
    } else if output.contains("Cannot open DFU device") && !cfg!(windows) {
        Err(Fault::no_permission(board))
    } else if output.contains("No DFU capable USB device") {
        Err(Fault::not_found(
            board,
            &format!("It must run its default firmware; MicroPython has no DFU. {NEEDS_WINUSB}"),
        ))
    } else if output.contains("More than one DFU capable") {
        Err(Fault::new(format!("there is more than one {}", board.name), "unplug the others"))
    } else {
        Err(Fault::unknown())
    }
}
