//! Runs Verilog, compiled by Verilator into a library that is cached and loaded.

use super::bench::Device;
use super::isolate::isolate_assignments;
use super::pin_map::PinMap;
use crate::toolchain::memories::{Lifted, RamImage};
use crate::toolchain::tools::{CPP_COMPILER, VERILATOR};
use crate::toolchain::{Progress, cache};
use anyhow::{Context, Result};
use libloading::Library;
use std::ffi::{CString, c_char, c_void};
use std::fs;
use tempfile::TempDir;

const SHIM: &str = include_str!("shim.cpp");
pub const ANALOGUE: &str = include_str!("analogue.v");
pub const PRIMITIVES: &str = include_str!("primitives.v");
/// - Every path is relative, so with `CURDIR` overridden, make does not mind a space in the folder's name.
/// - Hidden symbols let the C++ compiler inline the model's functions, which it cannot do for a library's exports.
/// - Vectorised code reads Verilator's byte-wide trigger flags as words just after they are written, which stalls.
/// - Verilator's runtime is hardly used, so it is not optimised.
#[rustfmt::skip]
const ARGUMENTS: &[&str] = &[
    "--cc", "--exe", "--build", "-j", "2", "-O3", "--x-assign", "0", "--x-initial", "0", "--inline-mult", "0",
    "-Wno-fatal", "-Wno-lint", "-Wno-style", "-Wno-UNOPTFLAT", "--no-timing", "--top-module", "bench",
    "-CFLAGS", "-fPIC -fvisibility=hidden -fno-tree-vectorize", "-LDFLAGS", "-shared",
    "-MAKEFLAGS", "OPT_FAST=-O2 OPT_GLOBAL=-O0 CURDIR=.", "-o", "bench.so", "bench.v", "shim.cpp",
];

type Open = unsafe extern "C" fn(*const c_char) -> *mut c_void;
type Run = unsafe extern "C" fn(*mut c_void, u64, u64, *mut u64) -> u64;
type Close = unsafe extern "C" fn(*mut c_void);

pub struct VerilatorDevice {
    handle: *mut c_void,
    run: Run,
    close: Close,
    outputs: u64,
    _folder: TempDir,
}

/// The statement that fills `array` as the simulation starts. `file` is an expression for `"/N.hex"`,
/// which holds memory number N.
pub fn load_statement(file: &str, array: &str) -> String {
    format!(
        "begin string folder; if ($value$plusargs(\"folder=%s\", folder)) $readmemh({{folder, {file}}}, {array}); end\n"
    )
}

impl VerilatorDevice {
    /// Runs an emitted `top`. Its RAM contents are loaded at run time, so new patterns need no new compile.
    pub fn emitted(verilog: &str, pins: &PinMap, progress: Progress) -> Result<Self> {
        let lifted = Lifted::new(&isolate_assignments(verilog));
        Self::new(
            &(lifted.filled(|index| load_statement(&format!("\"/{index}.hex\""), "mem")) + ANALOGUE + PRIMITIVES),
            &lifted.memories,
            pins,
            progress,
        )
    }

    /// Runs any Verilog that has a module `top`, and that loads `memories` with [`load_statement`].
    pub fn new(verilog: &str, memories: &[RamImage], pins: &PinMap, progress: Progress) -> Result<Self> {
        let tool = VERILATOR.find()?;
        // Verilator may have been set up with a compiler of another name.
        let compiler = CPP_COMPILER.find().and_then(|compiler| compiler.cache_key()).unwrap_or_default();
        let bench = format!("{verilog}\n{}", wrapper(pins));
        let folder = tempfile::tempdir().context("cannot create a temporary folder")?;
        let work = folder.path();
        let compiled =
            cache::memoize("benches", &[&bench, SHIM, &ARGUMENTS.join(" "), &tool.cache_key()?, &compiler], || {
                progress("compiling the Verilog (verilator)");
                fs::write(work.join("bench.v"), &bench)?;
                fs::write(work.join("shim.cpp"), SHIM)?;
                tool.run_checked(work, ARGUMENTS)?;
                Ok(fs::read(work.join("obj_dir/bench.so"))?)
            })?;
        fs::write(work.join("bench.so"), compiled.bytes)?;
        for (index, memory) in memories.iter().enumerate() {
            fs::write(work.join(format!("{index}.hex")), memory.hex())?;
        }
        let argument = CString::new(format!("+folder={}", work.display()))?;
        // SAFETY: the library was compiled from `SHIM`, whose functions have the types named here.
        // It is never unloaded, as Verilator leaves thread-local destructors behind.
        unsafe {
            let library =
                Box::leak(Box::new(Library::new(work.join("bench.so")).context("cannot load the compiled bench")?));
            let (run, close) = (*library.get::<Run>(b"bench_run")?, *library.get::<Close>(b"bench_close")?);
            let handle = library.get::<Open>(b"bench_open")?(argument.as_ptr());
            Ok(Self { handle, run, close, outputs: 0, _folder: folder })
        }
    }
}

/// Module `bench`, which packs the ports of `top`. Each change of its `toggle` makes a whole clock pulse, so a cycle
/// takes one evaluation of the model, not two.
fn wrapper(pins: &PinMap) -> String {
    let (mut connections, mut lines) = (Vec::new(), String::new());
    if pins.has_clock_port {
        connections.push(".clock(clock)".to_owned());
    }
    for &(name, release) in &pins.releases {
        let (release, level) = (release.offset, pins.pin(name).offset);
        lines += &format!(
            "tri1 {name}; assign {name} = inputs[{release}] ? 1'bz : 1'b0; assign outputs[{level}] = {name};\n"
        );
        connections.push(format!(".{name}({name})"));
    }
    for (port, pin) in pins.ports.iter().filter(|(port, _)| !port.is_open_drain) {
        let side = if port.is_input { "inputs" } else { "outputs" };
        connections.push(format!(".{}({side}[{} +: {}])", port.name, pin.offset, pin.width));
    }
    format!(
        "module bench(input toggle, input [63:0] inputs, output [63:0] outputs);
            reg last_toggle = 0;
            wire clock = toggle ^ last_toggle;
            always @(posedge clock) last_toggle <= toggle;
            {lines}top top({});
        endmodule\n",
        connections.join(", ")
    )
}

impl Device for VerilatorDevice {
    fn run(&mut self, inputs: u64, cycles: u64) -> (u64, u64) {
        // SAFETY: `handle` came from `bench_open` and is closed only on drop.
        let run = unsafe { (self.run)(self.handle, inputs, cycles, &raw mut self.outputs) };
        (run, self.outputs)
    }
}

impl Drop for VerilatorDevice {
    fn drop(&mut self) {
        // SAFETY: as above, and nothing uses `handle` afterwards.
        unsafe { (self.close)(self.handle) }
    }
}
