//! Reads nextpnr's report, and allows for what its timing leaves out.

use super::job::{BuildReport, Job};
use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use std::collections::BTreeMap;

/// nextpnr counts 0.1 ns from a DSP's clock to its outputs, where IceStorm's timing tables have up to 2.0. It reports
/// only the longest path, so the rest is added to that, wherever it begins.
const UNCOUNTED_DSP_NS: f64 = 1.9;

/// `json` is what `--report` wrote.
pub fn read(job: &Job, json: &[u8]) -> Result<BuildReport> {
    #[derive(Deserialize)]
    struct Use {
        used: usize,
    }
    #[derive(Deserialize)]
    struct Timing {
        achieved: f64,
    }
    #[derive(Deserialize)]
    struct Nextpnr {
        utilization: BTreeMap<String, Use>,
        fmax: BTreeMap<String, Timing>,
    }
    let found: Nextpnr = serde_json::from_slice(json).context("cannot read nextpnr's report")?;
    let used = |cell: &str| found.utilization.get(cell).map_or(0, |cells| cells.used);
    // Any other clock is named in the PCF, and nextpnr has held it to that.
    let others: Vec<&str> =
        job.pcf.lines().filter_map(|line| line.strip_prefix("set_frequency ")?.split(' ').next()).collect();
    let system = found.fmax.iter().filter(|(net, _)| !others.iter().any(|other| net.contains(other)));
    // nextpnr takes a DSP that has no clock to be clocked by ground, and times no path through it.
    let ground = system.clone().find(|(net, _)| net.contains("PACKER_GND"));
    ensure!(ground.is_none(), "the design has a DSP with no registers, so its timing is unknown");
    let timed_mhz = system.map(|(_, timing)| timing.achieved).reduce(f64::min).context("nextpnr timed no clock")?;
    let uncounted_ns = if used("ICESTORM_DSP") > 0 { UNCOUNTED_DSP_NS } else { 0.0 };
    let fmax_mhz = timed_mhz / (1.0 + timed_mhz * uncounted_ns / 1e3);
    Ok(BuildReport {
        logic_cells: used("ICESTORM_LC"),
        block_rams: used("ICESTORM_RAM"),
        sprams: used("ICESTORM_SPRAM"),
        dsps: used("ICESTORM_DSP"),
        clock_mhz: (job.rate.hz() / 1e3).round() / 1e3,
        fmax_mhz: (fmax_mhz * 100.0).floor() / 100.0,
    })
}
