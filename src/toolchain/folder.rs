//! The folder that a build goes to. It holds the files of one whole build, or no bitstream.

use super::job::{Appendix, BuildReport, Job};
use super::tools::{ICEPACK, NEXTPNR, YOSYS};
use crate::support::diagnostic::failure;
use crate::support::files::{remove_output, write_atomically};
use anyhow::{Context, Result, ensure};
use std::fs::{self, File};
use std::path::{Path, PathBuf};

/// Every `top.v` of ours has this signal.
const VERILOG_MARKER: &[u8] = b"clock_source$reference";
/// Every signature of flash content begins so.
const CONTENT_MAGIC: &[u8] = b"GL";
const RESULTS: [&str; 2] = ["top.bin", "report.json"];

/// A locked output folder: a second process that claims it waits.
pub struct OutputFolder {
    path: PathBuf,
    _lock: Option<File>,
}

impl OutputFolder {
    /// Fails if it has a `top.v` of the user's own.
    pub fn claim(path: &Path) -> Result<OutputFolder> {
        fs::create_dir_all(path).with_context(|| format!("cannot create the folder {}", path.display()))?;
        // Windows cannot open a folder, and some file systems have no locks.
        let handle = File::open(path).or_else(|_| File::create(path.join(".lock")));
        let lock = handle.and_then(|file| file.lock().map(|()| file)).ok();
        let folder = OutputFolder { path: path.to_owned(), _lock: lock };
        let verilog = folder.read("top.v");
        let is_ours = verilog.is_empty() || verilog.windows(VERILOG_MARKER.len()).any(|text| text == VERILOG_MARKER);
        ensure!(is_ours, folder.in_the_way("top.v"));
        Ok(folder)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path.join(name)).unwrap_or_default()
    }

    fn in_the_way(&self, name: &str) -> anyhow::Error {
        let message = format!("{} is a file that Glowgate did not write", self.path.join(name).display());
        failure(message, "move that file, or choose another folder with --out")
    }

    /// Our `top.bin` is written after our report and removed before it, so one with no such report is the user's.
    fn has_own_results(&self) -> bool {
        serde_json::from_slice::<BuildReport>(&self.read("report.json")).is_ok()
    }

    /// Removes the results of an earlier build, so that a failed one leaves nothing to flash by mistake.
    pub fn remove_results(&self) -> Result<()> {
        if self.has_own_results() {
            RESULTS.into_iter().try_for_each(|name| remove_output(&self.path.join(name)))?;
        }
        Ok(())
    }

    /// The same, but it fails if a build would replace a file of the user's.
    pub fn make_way_for_build(&self) -> Result<()> {
        self.remove_results()?;
        let is_unused = self.read("top.v").is_empty();
        let logs = [YOSYS, NEXTPNR, ICEPACK].map(|program| format!("logs/{}.log", program.name));
        let mut names = RESULTS.into_iter().chain(logs.iter().map(String::as_str).filter(|_| is_unused));
        names.find(|name| !self.read(name).is_empty()).map_or(Ok(()), |name| Err(self.in_the_way(name)))
    }

    /// Writes `top.v`, `top.pcf` and any flash content. If any changes, the old results are removed.
    pub fn write_sources(&self, job: &Job) -> Result<()> {
        let pcf = self.read("top.pcf");
        let is_lone_pcf = !pcf.is_empty() && pcf != job.pcf.as_bytes() && self.read("top.v").is_empty();
        ensure!(!is_lone_pcf, self.in_the_way("top.pcf"));
        let verilog = format!("{}{}", job.heading, job.verilog);
        let mut files = vec![("top.v", verilog.as_bytes()), ("top.pcf", job.pcf.as_bytes())];
        for name in Appendix::NAMES {
            let old = self.read(name);
            match job.appendix.as_ref().filter(|appendix| appendix.name == name) {
                Some(appendix) => {
                    ensure!(old.is_empty() || old.starts_with(CONTENT_MAGIC), self.in_the_way(name));
                    files.push((name, &appendix.bytes));
                }
                None if old.starts_with(CONTENT_MAGIC) => remove_output(&self.path.join(name))?,
                None => {}
            }
        }
        if files.iter().any(|(name, bytes)| self.read(name) != *bytes) {
            self.remove_results()?;
        }
        files.into_iter().try_for_each(|(name, bytes)| write_atomically(&self.path.join(name), bytes))
    }
}

/// Like [`OutputFolder::remove_results`], without making a folder that is not there.
pub fn remove_results(path: &Path) -> Result<()> {
    if path.is_dir() { OutputFolder::claim(path)?.remove_results() } else { Ok(()) }
}
