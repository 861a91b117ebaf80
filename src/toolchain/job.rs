//! What goes into a build, and what is reported of it.

use crate::board::BoardSpec;
use crate::board::clock::ClockRate;
use serde::{Deserialize, Serialize};

pub struct Job {
    /// The comment that `top.v` begins with. It is kept apart, as the routed design does not depend on it.
    pub heading: String,
    pub verilog: String,
    pub pcf: String,
    pub board: &'static BoardSpec,
    pub rate: ClockRate,
    pub appendix: Option<Appendix>,
    /// No result depends on a RAM word that is read as it is written, so synthesis may leave out the bypass logic.
    pub no_rw_check: bool,
}

/// Data for the flash behind the bitstream.
pub struct Appendix {
    pub address: usize,
    /// The name of its file, which is one of [`Appendix::NAMES`].
    pub name: &'static str,
    pub bytes: Vec<u8>,
}

impl Appendix {
    pub const NAMES: [&str; 2] = ["pictures.bin", "content.bin"];
}

/// What a design takes of its FPGA, as `report.json` holds it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BuildReport {
    /// Logic cells: a look-up table and a flip-flop each.
    pub logic_cells: usize,
    /// 4-kilobit block RAMs.
    pub block_rams: usize,
    /// 256-kilobit single-port RAMs.
    pub sprams: usize,
    /// Multiplier blocks.
    pub dsps: usize,
    /// The system clock.
    pub clock_mhz: f64,
    /// The fastest system clock that the routed design is sure to run at.
    pub fmax_mhz: f64,
}
