//! One run of yosys, nextpnr and icepack. The synthesis is cached by itself, so other pins need only routing.

use super::job::{BuildReport, Job};
use super::logs::{logged, read_result, write_log};
use super::place::{self, FIRST_LIMIT, Placed, Placer};
use super::tools::{ICEPACK, NEXTPNR, Tool, YOSYS};
use super::{Progress, anneal, cache};
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// Refuses latches and undriven wires, which synthesis would only warn of.
const LINT: &str = "read_verilog -lib +/ice40/cells_sim.v; read_verilog -noautowire top.v; hierarchy -check -top top; \
                    proc; select -assert-none t:$dlatch; check -assert; design -reset";

/// The code that decides what the tools are told, and what is made of their reports.
const SOURCE: [&str; 3] = [include_str!("flow.rs"), include_str!("place.rs"), include_str!("report.rs")];

/// The yosys script that checks `top.v`, and makes `top.json` of it.
fn synthesis_script(job: &Job) -> String {
    let option = if job.no_rw_check { "-no-rw-check " } else { "" };
    format!("{LINT}; read_verilog top.v; synth_ice40 {option}-top top -json top.json")
}

/// What yosys leaves.
#[derive(Serialize, Deserialize)]
struct Synthesised {
    /// The netlist, as nextpnr takes it.
    json: String,
    log: String,
}

/// Synthesises `verilog`, which is the job's own with any contents in its RAMs. A failure leaves its log in `logs`.
fn synthesise(job: &Job, verilog: &str, logs: &Path, progress: Progress) -> Result<Synthesised> {
    let (yosys, script) = (YOSYS.find()?, synthesis_script(job));
    let entry = cache::memoize("synthesised", &[verilog, &script, &yosys.cache_key()?], || {
        let work = tempfile::tempdir().context("cannot create a temporary folder")?;
        fs::write(work.path().join("top.v"), verilog)?;
        progress(&format!("synthesising ({})", YOSYS.name));
        let log = logged(&yosys, yosys.run(work.path(), ["-p", &script])?, logs)?;
        let json = String::from_utf8(read_result(work.path(), "top.json")?)?;
        Ok(serde_json::to_vec(&Synthesised { json, log })?)
    })?;
    Ok(serde_json::from_slice(&entry.bytes)?)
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
        let of_job = [synthesis_script(job), job.pcf.clone(), place::target(job)];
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
        let placer = Placer { nextpnr: &self.nextpnr, job, folder, logs, first_limit: FIRST_LIMIT, progress };
        let Placed { report, log, asc } = placer.run(&json)?;
        write_log(logs, NEXTPNR.name, &log)?;
        kept_logs.insert(NEXTPNR.name.to_owned(), log);
        fs::write(folder.join("top.asc"), asc)?;
        progress(&format!("packing ({})", ICEPACK.name));
        let log = logged(&self.icepack, self.icepack.run(folder, ["top.asc", "top.bin"])?, logs)?;
        kept_logs.insert(ICEPACK.name.to_owned(), log);
        Ok(Routed { report, logs: kept_logs, bitstream: read_result(folder, "top.bin")? })
    }
}
