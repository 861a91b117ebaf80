//! What a tool leaves: its log, which says why it failed, and its results.

use super::tools::Tool;
use crate::support::diagnostic::failure;
use crate::support::files::write_atomically;
use crate::support::tail;
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};

/// How nextpnr says that a placement misses the clock, and how we do.
pub const NEXTPNR_TOO_SLOW: &str = "ERROR: Max frequency";
pub const MISSES_CLOCK: &str = "the design misses its clock";

pub fn write_log(logs: &Path, tool: &str, text: &str) -> Result<PathBuf> {
    let path = logs.join(format!("{tool}.log"));
    write_atomically(&path, text)?;
    Ok(path)
}

/// Gives what a tool printed, unless it failed. That goes to `logs` either way.
pub fn logged(tool: &Tool, (succeeded, output): (bool, String), logs: &Path) -> Result<String> {
    let name = tool.program.name;
    let log = write_log(logs, name, &output)?;
    ensure!(
        succeeded,
        failure(format!("{name} failed: {}", cause(&output)), format!("its whole log is {}", log.display()))
    );
    Ok(output)
}

pub fn read_result(folder: &Path, name: &str) -> Result<Vec<u8>> {
    fs::read(folder.join(name)).with_context(|| format!("the tools reported no error, but wrote no {name}"))
}

/// The lines of a failed tool's log that say why, in plain words where we know them.
fn cause(log: &str) -> String {
    let lines = |wanted: &[&str]| -> String {
        log.lines()
            .filter(|line| wanted.iter().any(|text| line.contains(text)))
            .take(5)
            .collect::<Vec<&str>>()
            .join("\n")
    };
    if log.contains("selection is not empty") {
        format!("the design has a latch\n{}", lines(&["Latch inferred"]))
    } else if log.contains("has no driver") || log.contains("is implicitly declared") {
        format!("the design has an undriven wire\n{}", lines(&["has no driver", "is implicitly declared"]))
    } else if log.contains(NEXTPNR_TOO_SLOW) {
        format!("{MISSES_CLOCK}\n{}", lines(&["ERROR"]))
    } else if log.contains("ERROR") {
        lines(&["ERROR"])
    } else {
        tail(log, 5)
    }
}
