//! Placing and routing with nextpnr, with another seed for as long as the result is slow, or slow to come.

use super::job::{BuildReport, Job};
use super::logs::{MISSES_CLOCK, NEXTPNR_TOO_SLOW, logged, read_result, write_log};
use super::tools::Tool;
use super::{Progress, anneal, report};
use crate::support::diagnostic::failure;
use anyhow::{Result, ensure};
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

/// The placements that may be tried.
const SEEDS: [u32; 3] = [1, 2, 3];
/// No more are, once one could run at so many times the fastest that its clock may be.
const WANTED_MARGIN: f64 = 1.1;
/// nextpnr's router may never end. A try that runs out of time doubles the next one's limit, for a slow computer's sake.
pub const FIRST_LIMIT: Duration = Duration::from_mins(10);
const POLL_PERIOD: Duration = Duration::from_millis(100);
/// A design with this many LUTs leaves nextpnr's placer too little room on an UltraPlus, and is annealed.
const CROWDED_LUTS: usize = 3300;

/// What nextpnr is given, and what it is to make.
const WHOLE_RUN: &str = "--json top.json --pcf top.pcf --asc top.asc --report report.json";
pub const FIRST_PLACEMENT: &str = "--json top.json --pcf top.pcf --no-tmdriv --no-route --write first.json";
/// Old versions cannot read a placed design back, so a script hands it over; those built for the web run no scripts.
pub const ROUTE_BY_SCRIPT: &str =
    "--json top.json --pcf top.pcf --no-place --pre-route bind.py --asc top.asc --report report.json";
const ROUTE_AS_READ: &str = "--json placed.json --no-pack --no-place --asc top.asc --report report.json";
/// What nextpnr prints as it begins to route.
const ROUTING: &str = "Info: Routing..";

/// What nextpnr leaves.
pub struct Placed {
    pub report: BuildReport,
    pub log: String,
    pub asc: Vec<u8>,
}

impl Placed {
    fn meeting(self, needed_mhz: f64) -> Result<Placed> {
        let message =
            format!("{MISSES_CLOCK}: it is sure of {:.1} MHz, and needs {needed_mhz:.1}", self.report.fmax_mhz);
        let help = "leave out some of its inputs or strings, or use the board's crystal if it has the internal clock";
        ensure!(self.report.fmax_mhz >= needed_mhz, failure(message, help));
        Ok(self)
    }
}

pub struct Placer<'a> {
    pub nextpnr: &'a Tool,
    pub job: &'a Job,
    /// Where it works.
    pub folder: &'a Path,
    pub logs: &'a Path,
    pub first_limit: Duration,
    pub progress: Progress<'a>,
}

impl Placer<'_> {
    /// Places and routes what yosys has made.
    pub fn run(&self, netlist: &str) -> Result<Placed> {
        fs::write(self.folder.join("top.json"), netlist)?;
        fs::write(self.folder.join("top.pcf"), &self.job.pcf)?;
        if is_crowded(self.job, netlist) { self.anneal_and_route() } else { self.try_seeds(|_| Ok(WHOLE_RUN)) }
    }

    /// nextpnr gives a legal placement to begin from, and routes what is made of that.
    fn anneal_and_route(&self) -> Result<Placed> {
        let longest_limit = self.first_limit * (1 << (SEEDS.len() - 1));
        let ended = self.watch(SEEDS[0], FIRST_PLACEMENT, longest_limit)?.ok_or_else(|| self.out_of_time())?;
        logged(self.nextpnr, ended, self.logs)?;
        let first = read_result(self.folder, "first.json")?;
        let runs_scripts = self.nextpnr.run(self.folder, ["--help"])?.1.contains("--pre-route");
        fs::write(self.folder.join("bind.py"), anneal::BIND_SCRIPT)?;
        self.try_seeds(|seed| {
            (self.progress)("improving the placement");
            fs::write(self.folder.join("placed.json"), anneal::improve(&first, seed)?)?;
            Ok(if runs_scripts { ROUTE_BY_SCRIPT } else { ROUTE_AS_READ })
        })
    }

    /// In a design that nearly fills the FPGA, the seed decides a tenth of the speed. So this gives the first placement
    /// that has its margin, or else the quickest that meets the clock. `prepare` gives what nextpnr is to do with a seed.
    fn try_seeds(&self, prepare: impl Fn(u32) -> Result<&'static str>) -> Result<Placed> {
        let (mut outcomes, mut limit) = (Vec::<Result<Placed>>::new(), self.first_limit);
        let needed_mhz = self.job.rate.fastest_hz() / 1e6;
        for seed in SEEDS {
            if !outcomes.is_empty() {
                (self.progress)("that placement is slow, or slow to route; trying another");
            }
            let Some((succeeded, output)) = self.watch(seed, prepare(seed)?, limit)? else {
                outcomes.push(Err(self.out_of_time()));
                limit *= 2;
                continue;
            };
            let is_broken = !succeeded && !output.contains(NEXTPNR_TOO_SLOW);
            match logged(self.nextpnr, (succeeded, output), self.logs).map(|log| self.placed(log)) {
                Err(error) if is_broken && outcomes.iter().all(Result::is_err) => return Err(error),
                Err(error) => outcomes.push(Err(error)),
                Ok(placed) => match placed? {
                    placed if placed.report.fmax_mhz >= WANTED_MARGIN * needed_mhz => return Ok(placed),
                    placed => outcomes.push(placed.meeting(needed_mhz)),
                },
            }
        }
        let speed = |outcome: &Result<Placed>| outcome.as_ref().map_or(0.0, |placed| placed.report.fmax_mhz);
        outcomes.into_iter().max_by(|a, b| speed(a).total_cmp(&speed(b))).expect("there are seeds")
    }

    fn placed(&self, log: String) -> Result<Placed> {
        let report = report::read(self.job, &read_result(self.folder, "report.json")?)?;
        Ok(Placed { report, log, asc: read_result(self.folder, "top.asc")? })
    }

    /// Runs nextpnr, and tells of each stage and each minute. Gives what [`Tool::run`] does, or `None` past the limit.
    fn watch(&self, seed: u32, files: &str, limit: Duration) -> Result<Option<(bool, String)>> {
        let (started, name) = (Instant::now(), self.nextpnr.program.name);
        let (mut running, mut told) =
            (self.nextpnr.start(self.folder, arguments(self.job, seed, files))?, String::new());
        let mut is_routing = files.contains("--no-place");
        while started.elapsed() < limit {
            if let Some(status) = running.child.try_wait()? {
                return Ok(Some((status.success(), running.output()?)));
            }
            is_routing = is_routing || running.output()?.contains(ROUTING);
            let stage = if is_routing { "routing" } else { "placing" };
            let [minutes, most] = [started.elapsed(), limit].map(|time| time.as_secs() / 60);
            let time = if minutes > 0 { format!(", {minutes} min of at most {most}") } else { String::new() };
            let step = format!("{stage} ({name}), try {seed}{time}");
            if step != told {
                (self.progress)(&step);
                told = step;
            }
            std::thread::sleep(POLL_PERIOD);
        }
        running.child.kill()?;
        running.child.wait()?;
        write_log(self.logs, name, &running.output()?)?;
        Ok(None)
    }

    fn out_of_time(&self) -> anyhow::Error {
        failure(
            format!("{} did not finish in the time allowed", self.nextpnr.program.name),
            format!("leave out some of the design's inputs or strings. Its last log is in {}", self.logs.display()),
        )
    }
}

/// A second clock's frequency would be lost on the way, so a design that has one is left to nextpnr.
fn is_crowded(job: &Job, netlist: &str) -> bool {
    let luts = netlist.matches(r#""type": "SB_LUT4""#).count();
    job.board.ultra_plus && luts >= CROWDED_LUTS && !job.pcf.contains("set_frequency")
}

/// The arguments that name the FPGA and its clock.
pub fn target(job: &Job) -> String {
    format!("--{} --package {} --freq {:.3}", job.board.device, job.board.package, job.rate.fastest_hz() / 1e6)
}

fn arguments(job: &Job, seed: u32, files: &str) -> Vec<String> {
    format!("{} --seed {seed} {files}", target(job)).split(' ').map(String::from).collect()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use crate::board::UPDUINO;
    use crate::board::clock::ClockSource;
    use crate::support::script::write_script;
    use crate::toolchain::tests::job;
    use crate::toolchain::tools::NEXTPNR;
    use std::cell::RefCell;

    /// Places with a script for nextpnr, which times each seed's result at so many MHz, or never ends for 0.
    /// Gives the speed that is reported, and the steps that were told.
    fn placed(clock: ClockSource, dsps: usize, [first, second, third]: [f64; 3]) -> (Result<f64>, String) {
        let (folder, steps) = (tempfile::tempdir().unwrap(), RefCell::new(String::new()));
        let path = folder.path().join("nextpnr");
        let script = format!(
            r#"case "$*" in *"--seed 1"*) mhz={first};; *"--seed 2"*) mhz={second};; *) mhz={third};; esac
            [ $mhz != 0 ] || {{ echo '{ROUTING}'; exec sleep 600; }}
            echo '{{"utilization": {{"ICESTORM_DSP": {{"used": {dsps}}}}}, "fmax": {{"clock": {{"achieved": '$mhz'}}}}}}' > report.json
            touch top.asc"#
        );
        write_script(&path, &script);
        let placer = Placer {
            nextpnr: &Tool { program: NEXTPNR, path },
            job: &job(String::new(), clock.rate()),
            folder: folder.path(),
            logs: folder.path(),
            first_limit: if first == 0.0 { Duration::from_secs(2) } else { FIRST_LIMIT },
            progress: &|step| *steps.borrow_mut() += &format!("{step}\n"),
        };
        (placer.run("").map(|placed| placed.report.fmax_mhz), steps.take())
    }

    #[test]
    fn a_try_that_never_ends_gives_way_to_the_next() {
        let crystal = UPDUINO.pll();
        let (speed, steps) = placed(crystal, 0, [0.0, 30.0, 40.0]);
        assert!(
            speed.unwrap() == 30.0 && steps.contains("routing (nextpnr-ice40), try 1\nthat placement is slow"),
            "{steps}"
        );
        assert!(placed(crystal, 0, [0.0; 3]).0.unwrap_err().to_string().contains("did not finish"));
    }

    #[test]
    fn the_margin_is_over_the_fastest_clock_and_allows_for_the_dsps() {
        let speeds = [27.0, 28.0, 27.5];
        assert_eq!(placed(UPDUINO.pll(), 0, speeds).0.unwrap(), 27.0);
        assert_eq!(placed(ClockSource::Internal, 0, speeds).0.unwrap(), 28.0);
        assert_eq!(placed(ClockSource::Internal, 8, speeds).0.unwrap(), 26.58);
        let error = placed(ClockSource::Internal, 8, [27.0, 27.7, 27.5]).0.unwrap_err().to_string();
        assert!(error.contains("misses its clock") && error.contains("needs 26.4"), "{error}");
    }
}
