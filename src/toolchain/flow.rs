//! One run of yosys, nextpnr and icepack. The synthesis is cached by itself, so other pins need only routing.

use super::job::{BuildReport, Job};
use super::tools::{ICEPACK, NEXTPNR, Tool, YOSYS};
use super::{Progress, anneal, cache};
use crate::support::diagnostic::failure;
use crate::support::files::write_atomically;
use crate::support::tail;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// Refuses latches and undriven wires, which synthesis would only warn of.
const LINT: &str = "read_verilog -lib +/ice40/cells_sim.v; read_verilog -noautowire top.v; hierarchy -check -top top; \
                    proc; select -assert-none t:$dlatch; check -assert; design -reset";

/// The placements that may be tried.
const SEEDS: [u32; 3] = [1, 2, 3];
/// No more are, once one could run at so many times its clock.
const WANTED_MARGIN: f64 = 1.1;
/// A design with this many LUTs leaves nextpnr's placer too little room on an UltraPlus, and is annealed.
const CROWDED_LUTS: usize = 3300;
/// What nextpnr is given, and what it is to make.
const WHOLE_RUN: &str = "--json top.json --pcf top.pcf --asc top.asc --report report.json";
const FIRST_PLACEMENT: &str = "--json top.json --pcf top.pcf --no-tmdriv --no-route --write first.json";
/// Old versions cannot read a placed design back, so a script hands it over; those built for the web run no scripts.
const ROUTE_BY_SCRIPT: &str =
    "--json top.json --pcf top.pcf --no-place --pre-route bind.py --asc top.asc --report report.json";
const ROUTE_AS_READ: &str = "--json placed.json --no-pack --no-place --asc top.asc --report report.json";
/// How nextpnr says that a placement misses the clock.
const TOO_SLOW: &str = "ERROR: Max frequency";

/// The code that decides what the tools are told, and what is made of their reports.
const SOURCE: [&str; 1] = [include_str!("flow.rs")];

/// The yosys script that checks `top.v`, and makes `top.json` of it.
fn synthesis_script(job: &Job) -> String {
    let option = if job.no_rw_check { "-no-rw-check " } else { "" };
    format!("{LINT}; read_verilog top.v; synth_ice40 {option}-top top -json top.json")
}

/// What yosys leaves.
#[derive(Serialize, Deserialize)]
pub struct Synthesised {
    /// The netlist, as nextpnr takes it.
    pub json: String,
    log: String,
}

/// Synthesises `verilog`, which is the job's own with any contents in its RAMs. A failure leaves its log in `logs`.
pub fn synthesise(job: &Job, verilog: &str, logs: &Path, progress: Progress) -> Result<Synthesised> {
    let (yosys, script) = (YOSYS.find()?, synthesis_script(job));
    let entry = cache::memoize("synthesised", &[verilog, &script, &yosys.cache_key()?], || {
        let work = tempfile::tempdir().context("cannot create a temporary folder")?;
        fs::write(work.path().join("top.v"), verilog)?;
        progress(&format!("synthesising ({})", YOSYS.name));
        let log = run_logged(&yosys, work.path(), &["-p".into(), script.clone()], logs)?;
        let json = String::from_utf8(read_result(work.path(), "top.json")?)?;
        Ok(serde_json::to_vec(&Synthesised { json, log })?)
    })?;
    Ok(serde_json::from_slice(&entry.bytes)?)
}

pub fn write_log(logs: &Path, tool: &str, text: &str) -> Result<PathBuf> {
    let path = logs.join(format!("{tool}.log"));
    write_atomically(&path, text)?;
    Ok(path)
}

/// Runs a tool in `folder`, and gives what it printed. That also goes to `logs`, whether or not it succeeds.
fn run_logged(tool: &Tool, folder: &Path, arguments: &[String], logs: &Path) -> Result<String> {
    logged(tool, tool.run(folder, arguments)?, logs)
}

fn logged(tool: &Tool, (succeeded, output): (bool, String), logs: &Path) -> Result<String> {
    let name = tool.program.name;
    let log = write_log(logs, name, &output)?;
    ensure!(
        succeeded,
        failure(format!("{name} failed: {}", cause(&output)), format!("its whole log is {}", log.display()))
    );
    Ok(output)
}

fn read_result(folder: &Path, name: &str) -> Result<Vec<u8>> {
    fs::read(folder.join(name)).with_context(|| format!("the tools reported no error, but wrote no {name}"))
}

/// What a whole run leaves.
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
    pub fn cache_key(&self, job: &Job) -> Result<String> {
        let tools = [self.yosys.cache_key()?, self.nextpnr.cache_key()?, self.icepack.cache_key()?];
        let of_job = [synthesis_script(job), job.pcf.clone(), place_arguments(job, SEEDS[0], WHOLE_RUN).join(" ")];
        let given: Vec<&str> = tools.iter().chain(&of_job).map(String::as_str).collect();
        Ok(cache::key(&[&given[..], &SOURCE, &anneal::SOURCE].concat()))
    }

    /// Works in a temporary folder under fixed names, so none of the user's text reaches a command.
    /// Each log goes to `logs` as its tool ends.
    pub fn run(&self, job: &Job, verilog: &str, logs: &Path, progress: Progress) -> Result<Routed> {
        let Synthesised { json, log } = synthesise(job, verilog, logs, progress)?;
        write_log(logs, YOSYS.name, &log)?;
        let mut kept_logs = BTreeMap::from([(YOSYS.name.to_owned(), log)]);
        let work = tempfile::tempdir().context("cannot create a temporary folder")?;
        let folder = work.path();
        let is_crowded = is_crowded(job, &json);
        fs::write(folder.join("top.json"), json)?;
        fs::write(folder.join("top.pcf"), &job.pcf)?;
        progress(&format!("placing and routing ({})", NEXTPNR.name));
        let Placed { report, log, asc } = if is_crowded {
            self.anneal_and_route(job, folder, logs, progress)?
        } else {
            self.place(job, folder, logs, progress, |_| Ok(WHOLE_RUN))?
        };
        write_log(logs, NEXTPNR.name, &log)?;
        kept_logs.insert(NEXTPNR.name.to_owned(), log);
        fs::write(folder.join("top.asc"), asc)?;
        progress(&format!("packing ({})", ICEPACK.name));
        let log = run_logged(&self.icepack, folder, &["top.asc".into(), "top.bin".into()], logs)?;
        kept_logs.insert(ICEPACK.name.to_owned(), log);
        Ok(Routed { report, logs: kept_logs, bitstream: read_result(folder, "top.bin")? })
    }

    /// nextpnr gives a legal placement to begin from, and routes what is made of that.
    fn anneal_and_route(&self, job: &Job, folder: &Path, logs: &Path, progress: Progress) -> Result<Placed> {
        run_logged(&self.nextpnr, folder, &place_arguments(job, SEEDS[0], FIRST_PLACEMENT), logs)?;
        let first = read_result(folder, "first.json")?;
        let runs_scripts = self.nextpnr.run(folder, ["--help"])?.1.contains("--pre-route");
        fs::write(folder.join("bind.py"), anneal::BIND_SCRIPT)?;
        self.place(job, folder, logs, progress, |seed| {
            fs::write(folder.join("placed.json"), anneal::improve(&first, seed)?)?;
            Ok(if runs_scripts { ROUTE_BY_SCRIPT } else { ROUTE_AS_READ })
        })
    }

    /// In a design that nearly fills the FPGA, the seed decides a tenth of the speed. So this gives the first placement
    /// that has its margin, or else the quickest that meets the clock. `prepare` gives what nextpnr is to do with a seed.
    fn place(
        &self,
        job: &Job,
        folder: &Path,
        logs: &Path,
        progress: Progress,
        prepare: impl Fn(u32) -> Result<&'static str>,
    ) -> Result<Placed> {
        let mut outcomes: Vec<Result<Placed>> = Vec::new();
        for seed in SEEDS {
            if !outcomes.is_empty() {
                progress("that placement is slow; trying another");
            }
            let (succeeded, output) = self.nextpnr.run(folder, place_arguments(job, seed, prepare(seed)?))?;
            let is_too_slow = output.contains(TOO_SLOW);
            let outcome = logged(&self.nextpnr, (succeeded, output), logs).and_then(|log| {
                let report = report(job, &read_result(folder, "report.json")?)?;
                Ok(Placed { report, log, asc: read_result(folder, "top.asc")? })
            });
            let has_margin = |placed: &Placed| placed.report.fmax_mhz >= WANTED_MARGIN * placed.report.clock_mhz;
            let is_hopeless = !is_too_slow && outcomes.iter().all(Result::is_err);
            if outcome.as_ref().map_or(is_hopeless, has_margin) {
                return outcome;
            }
            outcomes.push(outcome);
        }
        let speed = |outcome: &Result<Placed>| outcome.as_ref().map_or(0.0, |placed| placed.report.fmax_mhz);
        outcomes.into_iter().max_by(|a, b| speed(a).total_cmp(&speed(b))).expect("there are seeds")
    }
}

/// What nextpnr leaves.
struct Placed {
    report: BuildReport,
    log: String,
    asc: Vec<u8>,
}

/// A second clock's frequency would be lost on the way, so a design that has one is left to nextpnr.
fn is_crowded(job: &Job, netlist: &str) -> bool {
    let luts = netlist.matches(r#""type": "SB_LUT4""#).count();
    job.board.ultra_plus && luts >= CROWDED_LUTS && !job.pcf.contains("set_frequency")
}

fn place_arguments(job: &Job, seed: u32, files: &str) -> Vec<String> {
    let (device, package, mhz) = (job.board.device, job.board.package, job.rate.fastest_hz() / 1e6);
    format!("--{device} --package {package} --freq {mhz:.3} --seed {seed} {files}")
        .split(' ')
        .map(String::from)
        .collect()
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
    } else if log.contains(TOO_SLOW) {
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
