//! Engines, benches and decoders. Nothing here knows a design.

pub mod bench;
pub mod core;
pub mod decode;
#[cfg(feature = "cli")]
mod isolate;
#[cfg(feature = "cli")]
pub mod netlist;
#[cfg(feature = "cli")]
pub mod parts;
pub mod pin_map;
pub mod rtl;
#[cfg(feature = "cli")]
pub mod sound;
#[cfg(feature = "cli")]
pub mod stimulus;
#[cfg(feature = "cli")]
pub mod surroundings;
#[cfg(feature = "cli")]
pub mod tilt;
pub mod trace;
pub mod vcd;
#[cfg(feature = "cli")]
pub mod verilator;

use anyhow::Result;
use bench::PinBench;
use trace::FrameSink;

#[cfg(feature = "cli")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Engine {
    /// A plain Rust model of the design
    #[default]
    Model,
    /// The rust-hdl blocks, in Rust
    Rtl,
    /// The emitted Verilog at its real clock (needs Verilator)
    Verilog,
    /// top.bin, turned back into a netlist (needs the build tools, IceStorm and Verilator)
    Bitstream,
}

/// A design on a bench, with models of all that is wired to it.
pub trait Rig {
    fn bench(&mut self) -> &mut PinBench;
    /// Runs on to `until_us`, and gives `sink` what the LEDs show.
    fn play(&mut self, until_us: u64, sink: FrameSink) -> Result<()>;
    /// Tells what is wired to the design that the power has been cut, and gives `sink` the dark LEDs.
    fn cut_power(&mut self, _sink: FrameSink) -> Result<()> {
        anyhow::bail!("a power cut cannot be simulated for this design")
    }
    /// Anything else that the design has been seen to do.
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }
}
