//! Flashing through MuseLab's iCELink, with icesprog.
//!
//! icesprog does not verify, and after a transfer has failed it goes on, prints "done" and exits with 0. So all that
//! is written is read back.

use super::fault::Fault;
use super::{ERASED, FORGETTING, Image, announcement, run};
use crate::board::BoardSpec;
use crate::toolchain::Progress;
use crate::toolchain::tools::Tool;
use anyhow::Result;

pub const UNCHECKED: &str = "it reads back as written, and the FPGA has started if the blue LED D1 is lit";

pub fn write(tool: &Tool, board: &BoardSpec, image: &Image, progress: Progress) -> Result<()> {
    progress(&format!("{}, and as long to read it back", announcement(tool.program.name, image.bytes.len())));
    if let Some(log) = &image.log {
        progress(FORGETTING);
        // Its own erase takes the whole flash.
        write_at(tool, board, log.start, &vec![ERASED; log.len()])?;
    }
    write_at(tool, board, 0, image.bytes)
}

/// `address` must begin a sector.
fn write_at(tool: &Tool, board: &BoardSpec, address: usize, bytes: &[u8]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("written.bin"), bytes)?;
    let mut said = String::new();
    // It takes its last argument for the file.
    for task in ["-w written.bin".to_owned(), format!("-r -l {} read.bin", bytes.len())] {
        let (succeeded, output) = run(tool, folder.path(), &format!("-o {address} {task}"))?;
        if output.contains("iCELink open fail") {
            return Err(Fault::not_opened(board, "Use its USB-C socket").quoting(tool, &output));
        } else if !succeeded {
            return Err(Fault::unknown().quoting(tool, &output));
        }
        said += &output;
    }
    let read = std::fs::read(folder.path().join("read.bin")).unwrap_or_default();
    let Some(offset) = (0..bytes.len()).find(|&offset| read.get(offset) != bytes.get(offset)) else { return Ok(()) };
    let cause = format!("the flash does not read back as it was written, from address {:#x} on", address + offset);
    Err(Fault::new(cause, "set the jumpers J3 to Prog Flash, replug the board and try again").quoting(tool, &said))
}
