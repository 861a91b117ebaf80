//! Ready logic: routed designs that come with the program, so that a build needs no FPGA tool.
//!
//! Each is a file in the folder `ready` beside the program. Its name is a digest of the Verilog, the pins and the FPGA, so
//! logic that is stale is never found, and it has the cache's checksum, so logic that is damaged is never used.

use super::job::{BuildReport, Job};
use super::{cache, place};
use anyhow::Result;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// By key, as a project file has them.
pub type LogicSettings = BTreeMap<String, String>;

/// A routed design, with placeholders in its RAMs.
#[derive(Clone, Serialize, Deserialize)]
pub struct Logic {
    pub digest: String,
    pub report: BuildReport,
    pub bitstream: Vec<u8>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    /// They only serve to tell a user why other hardware needs the tools.
    settings: LogicSettings,
    logic: Logic,
}

/// The program may have been started through a link.
pub fn folder() -> Option<PathBuf> {
    Some(std::env::current_exe().ok()?.canonicalize().ok()?.with_file_name("ready"))
}

/// `verilog` is the job's own, with any contents in its RAMs.
pub fn digest(job: &Job, verilog: &str) -> String {
    cache::key(&[verilog, &job.pcf, &place::target(job)])
}

fn read(digest: &str) -> Option<Entry> {
    serde_json::from_slice(&cache::read_entry(&folder()?, digest)?).ok()
}

pub fn find(digest: &str) -> Option<Logic> {
    read(digest).map(|entry| entry.logic)
}

pub fn store(folder: &Path, settings: LogicSettings, logic: Logic) -> Result<()> {
    let entry = Entry { settings, logic };
    cache::write_entry(folder, &entry.logic.digest, &serde_json::to_vec(&entry)?)
}

/// The settings of each that is whole, or `None` if the program came with none.
pub fn all_settings() -> Option<Vec<LogicSettings>> {
    let files = folder()?.read_dir().ok()?.flatten();
    Some(files.filter_map(|file| Some(read(file.file_name().to_str()?)?.settings)).collect())
}
