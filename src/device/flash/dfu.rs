//! Flashing through a microcontroller's USB DFU, with dfu-util.
//!
//! The pico-ice's firmware writes a download from address 0, and erases each sector that it reaches. It then lets the
//! FPGA start, and answers with a status that says whether CDONE rose. It cannot seek, and cannot read back.

use super::fault::{Fault, NEEDS_WINUSB};
use super::{FORGETTING, Image, announcement, run};
use crate::board::BoardSpec;
use crate::support::diagnostic::failure;
use crate::toolchain::Progress;
use crate::toolchain::tools::Tool;
use anyhow::Result;

const STARTED: &str = "the FPGA has started, but this board cannot read its flash back";
/// The maker's guide says that this status sometimes follows a good download, and that the reset cures it.
const MAY_HAVE_STARTED: &str = "warning: it took the whole download, but then reported that the FPGA had not started \
    (DFU status 10). That can be a false alarm: all is well if its DONE LED is lit. Otherwise check that nothing is \
    connected to its flash pins, and replug it";
const FIRMWARE: &str = "It must run its default firmware, v1.6.1; MicroPython has no DFU.";

/// DFU's statuses OK and errFIRMWARE.
const STATUS_OK: &str = "0";
const STATUS_NOT_STARTED: &str = "10";

pub fn too_long(board: &BoardSpec, bytes: usize, max_bytes: usize) -> anyhow::Error {
    let [content, room] = [bytes, max_bytes].map(|end| end - board.flash.content_start);
    failure(
        format!(
            "the shows or pictures take {content} bytes, and the {} can be sent only {room}: a longer download would \
             crash its firmware",
            board.name
        ),
        format!(
            "take out {} bytes: use fewer shows, or shorter clips or pictures. Or else convert top.bin with the maker's \
             bin2uf2, and copy that onto the board's drive, which is less sure to work",
            content - room
        ),
    )
}

/// Gives what is known of the FPGA afterwards. The image holds an empty log, so that needs no erasing.
pub fn write(tool: &Tool, board: &BoardSpec, alt: u8, image: &Image, progress: Progress) -> Result<&'static str> {
    progress(&announcement(tool.program.name, image.bytes.len()));
    if image.log.is_some() {
        progress(FORGETTING);
    }
    // With only the first ID, any other device that is in DFU mode would match too.
    let id = format!("{:04x}:{:04x}", board.usb_id.0, board.usb_id.1);
    // The exit status tells nothing: it is 0 after a bad last status, and often not 0 once the reset has taken the board away.
    let (_, said) = run(tool, image.folder, &format!("-d {id},{id} -a {alt} -D top.bin -R"))?;
    judge(&said, board).map_err(|fault| fault.quoting(tool, &said))
}

/// A success is a whole download, then only good statuses, and then dfu-util's "Done!".
fn judge(output: &str, board: &BoardSpec) -> Result<&'static str, Fault> {
    let ending = output.split_once("Download done.").map_or("", |(_, ending)| ending);
    let statuses: Vec<&str> = ending.split("status(").skip(1).filter_map(|rest| rest.split(')').next()).collect();
    if !statuses.is_empty() && statuses.iter().all(|&status| status == STATUS_OK) && ending.contains("Done!") {
        Ok(STARTED)
    } else if statuses.contains(&STATUS_NOT_STARTED) {
        Ok(MAY_HAVE_STARTED)
    } else if output.contains("Cannot open DFU device") && !cfg!(windows) {
        Err(Fault::no_permission(board))
    } else if output.contains("No DFU capable USB device") {
        Err(Fault::not_found(board, &format!("{FIRMWARE} {NEEDS_WINUSB}")))
    } else if output.contains("Error during download") {
        Err(Fault::cut_short())
    } else if output.contains("More than one DFU capable") {
        Err(Fault::new(format!("there is more than one {}", board.name), "unplug the others"))
    } else {
        Err(Fault::unknown())
    }
}
