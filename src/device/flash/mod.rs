//! Writing an image to a board's flash. Each kind of programmer has a file, which judges its tool by what that prints:
//! every one of them exits with 0 after some failures.

mod dfu;
mod fault;
mod ftdi;
mod icelink;
#[cfg(all(test, unix))]
mod tests;

use crate::board::BoardSpec;
use crate::board::spec::Programmer;
use crate::support::ERASED;
use crate::toolchain::Progress;
use crate::toolchain::tools::{DFU_UTIL, ICESPROG, Tool};
use anyhow::Result;
use std::ops::Range;
use std::path::Path;

const FORGETTING: &str = "forgetting the show and the brightness that the board remembers";

/// The least and the most seconds to erase, write and verify a megabyte. They are reckoned from the flash's sector and
/// page times and a USB round trip for each page, and have not been measured.
const SECONDS_PER_MEGABYTE: (f64, f64) = (20.0, 60.0);

/// What is to be in the flash.
pub struct Image<'a> {
    /// From address 0.
    pub bytes: &'a [u8],
    /// A folder that has those bytes as `top.bin`.
    pub folder: &'a Path,
    /// What must be left erased: whole 64 KB blocks behind them, or a gap in them.
    pub log: Option<Range<usize>>,
}

/// What to say while so many bytes are written. The programmers' own output is read only once they end.
fn announcement(programmer: &str, bytes: usize) -> String {
    let megabytes = bytes as f64 / 1e6;
    let (least, most) = (megabytes * SECONDS_PER_MEGABYTE.0, megabytes * SECONDS_PER_MEGABYTE.1);
    let time = if most <= 15.0 {
        "a few seconds".to_owned()
    } else if least < 60.0 {
        format!("roughly {least:.0} to {most:.0} seconds")
    } else {
        format!("roughly {:.0} to {:.0} minutes", least / 60.0, most / 60.0)
    };
    format!("flashing {megabytes:.1} MB ({programmer}); expect {time}")
}

/// The tool that writes this board's flash.
pub fn programmer(board: &BoardSpec) -> Result<Tool> {
    match board.programmer {
        Programmer::Ftdi { is_locked, .. } => ftdi::find(board, is_locked),
        Programmer::Dfu { .. } => DFU_UTIL.find(),
        Programmer::IceLink => ICESPROG.find(),
    }
}

/// Refuses an image of so many bytes if the board's programmer cannot take it.
pub fn check_size(board: &BoardSpec, bytes: usize) -> Result<()> {
    match board.max_image_bytes() {
        Some(max_bytes) if bytes > max_bytes => Err(dfu::too_long(board, bytes, max_bytes)),
        _ => Ok(()),
    }
}

/// Writes the image. Gives what the tool could not check, if there is anything.
pub fn write(tool: &Tool, board: &BoardSpec, image: &Image, progress: Progress) -> Result<Option<&'static str>> {
    check_size(board, image.bytes.len())?;
    match board.programmer {
        Programmer::Ftdi { cable, is_locked } => {
            ftdi::Ftdi { tool, board, cable, is_locked }.write(image, progress).map(|()| None)
        }
        Programmer::Dfu { alt, .. } => dfu::write(tool, board, alt, image, progress).map(Some),
        Programmer::IceLink => icelink::write(tool, board, image, progress).map(|()| Some(icelink::UNCHECKED)),
    }
}

/// How someone who runs the board's tool themselves erases a log. DFU cannot seek, so its log lies within the image.
pub fn how_to_erase(board: &BoardSpec, log: &Range<usize>) -> Option<String> {
    match board.programmer {
        Programmer::Ftdi { .. } => Some(format!("first run `iceprog {}`", ftdi::erase_arguments(log))),
        Programmer::Dfu { .. } => None,
        Programmer::IceLink => {
            Some(format!("first write {} bytes of FF with `icesprog -o {} FILE`", log.len(), log.start))
        }
    }
}

/// Runs a tool with arguments that are separated by spaces. Gives whether it succeeded, and its output as plain lines.
fn run(tool: &Tool, folder: &Path, arguments: &str) -> Result<(bool, String)> {
    let (succeeded, output) = tool.run(folder, arguments.split(' '))?;
    Ok((succeeded, anstream::adapter::strip_str(&output).to_string().replace('\r', "\n")))
}
