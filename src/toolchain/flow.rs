//! One run of yosys, nextpnr and icepack.

use super::Progress;
use super::job::{BuildReport, Job};
use super::tools::{ICEPACK, NEXTPNR, Tool, YOSYS};
use crate::support::diagnostic::failure;
use crate::support::files::write_atomically;
use crate::support::tail;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// Refuses latches and undriven wires, which synthesis would only warn of.
const GATE: &str = "read_verilog -lib +/ice40/cells_sim.v; read_verilog -noautowire top.v; hierarchy -check -top top; \
                    proc; select -assert-none t:$dlatch; check -assert; design -reset";

/// The yosys script that makes `top.json` of `top.v`.
pub fn synthesis(job: &Job) -> String {
    let option = if job.no_rw_check { "-no-rw-check " } else { "" };
    format!("read_verilog top.v; synth_ice40 {option}-top top -json top.json")
}

/// What a run leaves.
#[derive(Serialize, Deserialize)]
pub struct Routed {
    pub report: BuildReport,
    /// By tool.
    pub logs: BTreeMap<String, String>,
    pub bitstream: Vec<u8>,
}

pub struct Flow {
    yosys: Tool,
    nextpnr: Tool,
    icepack: Tool,
}

impl Flow {
    pub fn find() -> Result<Flow> {
        Ok(Flow { yosys: YOSYS.find()?, nextpnr: NEXTPNR.find()?, icepack: ICEPACK.find()? })
    }

    /// Everything but the Verilog that a run's result depends on.
    pub fn identity(&self, job: &Job) -> Result<String> {
        let tools = [self.yosys.identity()?, self.nextpnr.identity()?, self.icepack.identity()?];
        Ok([&tools[..], &[GATE.to_owned(), synthesis(job), job.pcf.clone()], &place_arguments(job)].concat().join("\n"))
    }

    /// Works in a temporary folder under fixed names, so none of the user's text reaches a command.
    /// Each log goes to `logs` as its tool ends.
    pub fn run(&self, job: &Job, verilog: &str, logs: &Path, progress: Progress) -> Result<Routed> {
        let work = tempfile::tempdir().context("cannot create a temporary folder")?;
        let folder = work.path();
        fs::write(folder.join("top.v"), verilog)?;
        fs::write(folder.join("top.pcf"), &job.pcf)?;
        let mut kept = BTreeMap::new();
        let mut step = |tool: &Tool, doing: &str, arguments: &[String]| -> Result<()> {
            let name = tool.program.name;
            progress(&format!("{doing} ({name})"));
            let (succeeded, output) = tool.run(folder, arguments)?;
            let log = logs.join(format!("{name}.log"));
            write_atomically(&log, &output)?;
            ensure!(
                succeeded,
                failure(format!("{name} failed: {}", cause(&output)), format!("its whole log is {}", log.display()))
            );
            kept.insert(name.to_owned(), output);
            Ok(())
        };
        step(&self.yosys, "synthesising", &["-p".into(), format!("{GATE}; {}", synthesis(job))])?;
        step(&self.nextpnr, "placing and routing", &place_arguments(job))?;
        step(&self.icepack, "packing", &["top.asc".into(), "top.bin".into()])?;
        let read = |name: &str| {
            fs::read(folder.join(name)).with_context(|| format!("the tools ended well, but wrote no {name}"))
        };
        let report = report(job, &read("report.json")?)?;
        Ok(Routed { report, logs: kept, bitstream: read("top.bin")? })
    }
}

fn place_arguments(job: &Job) -> Vec<String> {
    let (device, package, mhz) = (job.board.device, job.board.package, job.rate.fastest_hz() / 1e6);
    let files = "--json top.json --pcf top.pcf --asc top.asc --report report.json";
    format!("--{device} --package {package} --freq {mhz:.3} --seed 1 {files}").split(' ').map(String::from).collect()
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
    } else if log.contains("ERROR: Max frequency") {
        format!("the design misses its clock\n{}", lines(&["ERROR"]))
    } else if log.contains("ERROR") {
        lines(&["ERROR"])
    } else {
        tail(log, 5)
    }
}

fn report(job: &Job, json: &[u8]) -> Result<BuildReport> {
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
    let fmax_mhz = system.map(|(_, timing)| timing.achieved).reduce(f64::min).context("nextpnr timed no clock")?;
    let needed = job.rate.fastest_hz() / 1e6;
    ensure!(fmax_mhz >= needed, "the design misses its clock: it reaches {fmax_mhz:.1} MHz, and needs {needed:.1}");
    Ok(BuildReport {
        logic_cells: used("ICESTORM_LC"),
        block_rams: used("ICESTORM_RAM"),
        sprams: used("ICESTORM_SPRAM"),
        dsps: used("ICESTORM_DSP"),
        clock_mhz: (job.rate.hz() / 1e3).round() / 1e3,
        fmax_mhz: (fmax_mhz * 100.0).floor() / 100.0,
    })
}
