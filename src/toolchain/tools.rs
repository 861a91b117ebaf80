//! Finding and running outside programs.

use super::{cache, yowasp};
use crate::support::diagnostic::failure;
use crate::support::tail;
use anyhow::{Context, Result};
use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use tempfile::NamedTempFile;

/// A program that some command needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Program {
    pub name: &'static str,
    pub debian_package: &'static str,
    pub needed_for: &'static str,
    version_flag: Option<&'static str>,
    in_yowasp: bool,
    /// What else it may be called, in the order to try.
    aliases: &'static [&'static str],
    /// The oldest version that works, as its major and minor numbers.
    min_version: (u32, u32),
}

const fn program(
    name: &'static str,
    debian_package: &'static str,
    needed_for: &'static str,
    version_flag: Option<&'static str>,
    in_yowasp: bool,
) -> Program {
    Program { name, debian_package, needed_for, version_flag, in_yowasp, aliases: &[], min_version: (0, 0) }
}

/// `-no-rw-check` came with 0.18.
pub const YOSYS: Program = Program { min_version: (0, 18), ..program("yosys", "yosys", "build", Some("-V"), true) };
/// `--report` came with 0.1.
pub const NEXTPNR: Program =
    Program { min_version: (0, 1), ..program("nextpnr-ice40", "nextpnr-ice40", "build", Some("--version"), true) };
#[cfg(test)]
pub const ABC: Program =
    Program { aliases: &["berkeley-abc"], ..program("yosys-abc", "yosys", "the proofs", None, false) };
#[cfg(test)]
pub const ICETIME: Program = program("icetime", "fpga-icestorm", "the tests of timing", None, false);
pub const ICEPACK: Program = program("icepack", "fpga-icestorm", "build", None, true);
pub const ICEPROG: Program = program("iceprog", "fpga-icestorm", "flash", None, false);
pub const OPENFPGALOADER: Program =
    program("openFPGALoader", "openfpgaloader", "flash, if there is no iceprog", Some("--Version"), false);
pub const DFU_UTIL: Program = program("dfu-util", "dfu-util", "flash, on a pico-ice", Some("--version"), false);
/// Debian has no package of it.
pub const ICESPROG: Program = program("icesprog", "", "flash, on an iCESugar", None, false);
pub const VERILATOR: Program =
    program("verilator", "verilator", "the verilog and bitstream engines", Some("--version"), false);
pub const CPP_COMPILER: Program = program("c++", "g++", "Verilator", Some("--version"), false);
pub const ICEUNPACK: Program = program("iceunpack", "fpga-icestorm", "the bitstream engine", None, true);
pub const ICEBOX_VLOG: Program = program("icebox_vlog", "fpga-icestorm", "the bitstream engine", None, false);
/// On Windows `python3` is often a stub that opens the Store, and the real one is `py` or `python`.
pub const PYTHON: Program = Program {
    aliases: &["py", "python"],
    min_version: (3, 9),
    ..program("python3", "python3", "the bitstream engine, and --fetch-tools", Some("--version"), false)
};
pub const PROGRAMS: [Program; 11] =
    [YOSYS, NEXTPNR, ICEPACK, ICEPROG, OPENFPGALOADER, DFU_UTIL, ICESPROG, VERILATOR, ICEUNPACK, ICEBOX_VLOG, PYTHON];

impl Program {
    /// Every copy of it: on `PATH`, then as a YoWASP build there, then among those that we fetched.
    pub fn installed(self) -> impl Iterator<Item = Tool> {
        let packaged = self.in_yowasp.then(|| format!("yowasp-{}", self.name));
        let names =
            [self.name].into_iter().chain(self.aliases.iter().copied()).map(String::from).chain(packaged.clone());
        let fetched = packaged.into_iter().filter_map(|name| yowasp::fetched(&name));
        names.filter_map(|name| which::which(name).ok()).chain(fetched).map(move |path| Tool { program: self, path })
    }

    /// The first that runs, and is new enough.
    pub fn find(self) -> Result<Tool> {
        let mut first_fault = None;
        for tool in self.installed() {
            match tool.fault() {
                Some(fault) => first_fault = first_fault.or(Some(fault)),
                None => return Ok(tool),
            }
        }
        Err(failure(first_fault.unwrap_or_else(|| format!("{} was not found", self.name)), self.how_to_get()))
    }

    pub fn how_to_get(self) -> String {
        let install =
            format!("`sudo apt install {}` on Debian or Ubuntu, or the OSS CAD Suite elsewhere", self.debian_package);
        if self == PYTHON {
            "install Python 3.9 or later, from your system's packages or from python.org".to_owned()
        } else if self.debian_package.is_empty() {
            "unpack the OSS CAD Suite (https://github.com/YosysHQ/oss-cad-suite-build/releases), and run \
             `source oss-cad-suite/environment`"
                .to_owned()
        } else if self.in_yowasp {
            format!("run `glowgate doctor --fetch-tools`, which needs only Python; or use {install}")
        } else {
            format!("use {install}")
        }
    }
}

#[derive(Clone, Debug)]
pub struct Tool {
    pub program: Program,
    pub path: PathBuf,
}

/// A tool that has been started.
pub struct Running {
    pub child: Child,
    log: NamedTempFile,
}

impl Running {
    /// All that it has printed so far.
    pub fn output(&self) -> Result<String> {
        Ok(String::from_utf8_lossy(&fs::read(self.log.path())?).into_owned())
    }
}

/// The first two numbers of a version, as in `Yosys 0.23 (git sha1 7ce5011)`.
fn version_number(line: &str) -> Option<(u32, u32)> {
    line.split(|letter: char| !letter.is_ascii_digit() && letter != '.').find_map(|word| {
        let mut numbers = word.split('.');
        Some((numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?))
    })
}

impl Tool {
    /// Why it cannot be used, if it cannot. A build from git may give no number, and is taken on trust.
    fn fault(&self) -> Option<String> {
        let (Program { name, min_version: (major, minor), .. }, path) = (self.program, self.path.display());
        if self.program.min_version == (0, 0) {
            return None;
        }
        match self.version().map(|line| version_number(&line)) {
            Err(error) => Some(format!("{error:#}")),
            Ok(None) if self.program == PYTHON => Some(format!("{path} is not a working Python")),
            Ok(Some((found_major, found_minor))) if (found_major, found_minor) < (major, minor) => Some(format!(
                "{name} {found_major}.{found_minor} ({path}) is too old: {major}.{minor} or later is needed"
            )),
            Ok(_) => None,
        }
    }

    /// Its version line, remembered for as long as the file stays the same: asking can take seconds.
    pub fn version(&self) -> Result<String> {
        let Some(flag) = self.program.version_flag else { return Ok(String::new()) };
        let version = cache::memoize("versions", &[&self.fingerprint()?], || {
            let output =
                Command::new(&self.path).arg(flag).stdin(Stdio::null()).output().with_context(|| self.cannot_run())?;
            let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
            let line = text.lines().find(|line| !line.starts_with("Preparing")).unwrap_or_default();
            Ok(line.trim().as_bytes().to_vec())
        })?;
        Ok(String::from_utf8_lossy(&version.bytes).into_owned())
    }

    /// Text that changes whenever the tool does.
    pub fn cache_key(&self) -> Result<String> {
        Ok(format!("{} {}", self.fingerprint()?, self.version()?))
    }

    fn fingerprint(&self) -> Result<String> {
        let found = fs::metadata(&self.path).with_context(|| self.cannot_run())?;
        Ok(format!("{} {} {:?}", self.path.display(), found.len(), found.modified().ok()))
    }

    fn cannot_run(&self) -> String {
        format!("cannot run {}", self.path.display())
    }

    /// Starts it in `folder`, with no shell.
    pub fn start(&self, folder: &Path, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Result<Running> {
        let log = NamedTempFile::new().context("cannot create a temporary file")?;
        let shared: File = log.as_file().try_clone()?;
        let mut command = Command::new(std::path::absolute(&self.path)?);
        command.args(arguments).current_dir(folder).stdin(Stdio::null()).stdout(shared.try_clone()?).stderr(shared);
        // The ABC in yosys fails in a temporary folder whose path has a space.
        command.env("TMPDIR", ".");
        Ok(Running { child: command.spawn().with_context(|| self.cannot_run())?, log })
    }

    /// Runs it to its end. Gives whether it succeeded, and all that it printed.
    pub fn run(&self, folder: &Path, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Result<(bool, String)> {
        let mut running = self.start(folder, arguments)?;
        Ok((running.child.wait()?.success(), running.output()?))
    }

    /// Like [`Tool::run`], but a failure is an error that quotes the end of the output.
    pub fn run_checked(&self, folder: &Path, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Result<String> {
        match self.run(folder, arguments)? {
            (true, output) => Ok(output),
            (false, output) => Err(anyhow::anyhow!("{} failed:\n{}", self.program.name, tail(&output, 15))),
        }
    }
}
