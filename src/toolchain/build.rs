//! From Verilog to `top.bin`, reusing the routed design whenever only RAM contents have changed.

use super::flow::{Flow, Routed};
use super::folder::OutputFolder;
use super::job::{Appendix, BuildReport, Job};
use super::logs::write_log;
use super::memories::Lifted;
use super::ready::{self, Logic};
use super::{Progress, bitstream, cache};
use crate::support::files::write_atomically;
use anyhow::Result;
use std::path::Path;

pub struct Built {
    pub report: BuildReport,
    /// The contents of `top.bin`.
    pub image: Vec<u8>,
    pub logic: Logic,
    pub origin: Origin,
}

/// Where the routed design came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Ready,
    Cache,
    Tools,
}

impl Job {
    /// Writes `top.v` and `top.pcf`, and any appendix as `pictures.bin`.
    pub fn emit(&self, out: &Path) -> Result<()> {
        OutputFolder::claim(out)?.write_sources(self)
    }

    /// Whether it can be built with no tool.
    pub fn is_ready(&self) -> bool {
        ready::find(&ready::digest(self, &Lifted::new(&self.verilog).with_placeholders())).is_some()
    }

    /// Also writes `report.json`, the tools' `logs/` and, last of all, `top.bin`.
    pub fn build(&self, out: &Path, progress: Progress) -> Result<Built> {
        self.build_in(&OutputFolder::claim(out)?, progress)
    }

    pub fn build_in(&self, folder: &OutputFolder, progress: Progress) -> Result<Built> {
        folder.make_way_for_build()?;
        folder.write_sources(self)?;
        let out = folder.path();
        let (lifted, logs) = (Lifted::new(&self.verilog), out.join("logs"));
        let (mut logic, mut origin) = self.route(&lifted.with_placeholders(), &logs, progress)?;
        let mut image = match bitstream::swap(&logic.bitstream, &lifted.placeholders(), &lifted.memories) {
            Some(swapped) => swapped,
            None => {
                progress("a RAM's contents cannot be swapped in, so they go through synthesis");
                (logic, origin) = self.route(&self.verilog, &logs, progress)?;
                logic.bitstream.clone()
            }
        };
        if let Some(Appendix { address, bytes: data, .. }) = &self.appendix {
            anyhow::ensure!(image.len() <= *address, "the bitstream runs into the flash content at {address:#x}");
            image.resize(*address, 0xFF);
            image.extend(data);
        }
        write_atomically(&out.join("report.json"), serde_json::to_string_pretty(&logic.report)? + "\n")?;
        write_atomically(&out.join("top.bin"), &image)?;
        Ok(Built { report: logic.report, image, logic, origin })
    }

    /// Builds in a temporary folder, without touching the user's folders. The logs stay only if it fails.
    pub fn build_in_temp(&self, progress: Progress) -> Result<Built> {
        let mut out = tempfile::tempdir()?;
        self.build(out.path(), progress).inspect_err(|_| out.disable_cleanup(true))
    }

    fn route(&self, verilog: &str, logs: &Path, progress: Progress) -> Result<(Logic, Origin)> {
        let digest = ready::digest(self, verilog);
        if let Some(logic) = ready::find(&digest) {
            return Ok((logic, Origin::Ready));
        }
        let flow = Flow::find()?;
        let inputs = [env!("CARGO_PKG_VERSION"), verilog, &flow.cache_key(self)?];
        let entry =
            cache::memoize("routed", &inputs, || Ok(serde_json::to_vec(&flow.run(self, verilog, logs, progress)?)?))?;
        let Routed { report, bitstream, logs: texts } = serde_json::from_slice(&entry.bytes)?;
        for (tool, text) in texts {
            write_log(logs, &tool, &text)?;
        }
        Ok((Logic { digest, report, bitstream }, if entry.was_cached { Origin::Cache } else { Origin::Tools }))
    }
}
