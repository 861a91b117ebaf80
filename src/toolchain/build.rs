//! From Verilog to `top.bin`, reusing the routed design whenever only RAM contents have changed.

use super::flow::{Flow, Routed};
use super::folder::OutputFolder;
use super::job::{Appendix, BuildReport, Job};
use super::logs::write_log;
use super::memories::Lifted;
use super::{Progress, bitstream, cache};
use crate::support::files::write_atomically;
use anyhow::Result;
use std::path::Path;

pub struct Built {
    pub report: BuildReport,
    /// The contents of `top.bin`.
    pub image: Vec<u8>,
    pub was_cached: bool,
}

impl Job {
    /// Writes `top.v` and `top.pcf`, and any appendix as `pictures.bin`.
    pub fn emit(&self, out: &Path) -> Result<()> {
        OutputFolder::claim(out)?.write_sources(self)
    }

    /// Also writes `logs/`, `report.json` and, last of all, `top.bin`.
    pub fn build(&self, out: &Path, progress: Progress) -> Result<Built> {
        self.build_in(&OutputFolder::claim(out)?, progress)
    }

    pub fn build_in(&self, folder: &OutputFolder, progress: Progress) -> Result<Built> {
        folder.make_way_for_build()?;
        folder.write_sources(self)?;
        let out = folder.path();
        let (flow, logs) = (Flow::find()?, out.join("logs"));
        let lifted = Lifted::new(&self.verilog);
        let (mut routed, mut was_cached) = self.route(&flow, &lifted.with_placeholders(), &logs, progress)?;
        match bitstream::swap(&routed.bitstream, &lifted.placeholders(), &lifted.memories) {
            Some(swapped) => routed.bitstream = swapped,
            None => {
                progress("a RAM's contents cannot be swapped in, so they go through synthesis");
                (routed, was_cached) = self.route(&flow, &self.verilog, &logs, progress)?;
            }
        }
        let Routed { report, bitstream: mut image, logs: texts } = routed;
        for (tool, text) in texts {
            write_log(&logs, &tool, &text)?;
        }
        if let Some(Appendix { address, bytes: data, .. }) = &self.appendix {
            anyhow::ensure!(image.len() <= *address, "the bitstream runs into the flash content at {address:#x}");
            image.resize(*address, 0xFF);
            image.extend(data);
        }
        write_atomically(&out.join("report.json"), serde_json::to_string_pretty(&report)? + "\n")?;
        write_atomically(&out.join("top.bin"), &image)?;
        Ok(Built { report, image, was_cached })
    }

    /// Builds in a temporary folder, without touching the user's folders. The logs stay only if it fails.
    pub fn build_in_temp(&self, progress: Progress) -> Result<Built> {
        let mut out = tempfile::tempdir()?;
        self.build(out.path(), progress).inspect_err(|_| out.disable_cleanup(true))
    }

    fn route(&self, flow: &Flow, verilog: &str, logs: &Path, progress: Progress) -> Result<(Routed, bool)> {
        let inputs = [env!("CARGO_PKG_VERSION"), verilog, &flow.cache_key(self)?];
        let entry =
            cache::memoize("routed", &inputs, || Ok(serde_json::to_vec(&flow.run(self, verilog, logs, progress)?)?))?;
        Ok((serde_json::from_slice(&entry.bytes)?, entry.was_cached))
    }
}
