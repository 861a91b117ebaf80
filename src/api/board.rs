//! Building a design of the user's own.

use crate::board::clock::ClockRate;
use crate::board::pcf::{self, Assignment};
use crate::board::ports::{CLOCK, Platform, Port};
use crate::board::{Board, pins, top};
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::error::{Error, Result};
use crate::toolchain::folder::remove_results;
use crate::toolchain::job::{BuildReport, Job};
use rust_hdl::prelude::{AtomKind, Block};
use std::path::Path;

/// Choices for [`Board::build_with`]. The default is what [`Board::build`] does.
#[derive(Clone, Copy, Debug, Default)]
pub struct BuildOptions {
    no_rw_check: bool,
}

impl BuildOptions {
    /// Gives yosys `-no-rw-check`, which saves the bypass logic around each RAM.
    ///
    /// A word that is read in the cycle in which it is written is then undefined on the chip, though a
    /// simulation still gives its old value. Use it only if no result depends on such a read.
    #[must_use]
    pub fn no_rw_check(self) -> Self {
        Self { no_rw_check: true }
    }
}

impl Board {
    /// The system clock that a design gets on this board: 24 MHz, or as near as its PLL comes.
    pub fn clock_rate(self) -> ClockRate {
        self.spec().pll().rate()
    }

    /// Writes `top.v` and `top.pcf` for a block of your own, in the folder `out`.
    ///
    /// The block's `clock` input gets the system clock. If it has an input `clock_ready`, that is
    /// high while the PLL is locked. `pins` gives each port, or bit such as `led[2]`, a name from the
    /// board's header. An input whose name ends in `_n` gets a pull-up, and is tied high if it has
    /// no pin; any other input with no pin is tied low. The signal `sck` of an interface `flash`
    /// is the port `flash_sck`.
    ///
    /// On some boards `top` also gets outputs named `board_…`, which hold pads that must not float.
    pub fn emit(self, design: &mut dyn Block, pins: &[(&str, &str)], out: &Path) -> Result<()> {
        self.job(design, pins, BuildOptions::default()).and_then(|job| job.emit(out)).map_err(Error::from_internal)
    }

    /// Like [`Board::emit`], then runs yosys, nextpnr and icepack to make `top.bin`.
    pub fn build(self, design: &mut dyn Block, pins: &[(&str, &str)], out: &Path) -> Result<BuildReport> {
        self.build_with(design, pins, out, BuildOptions::default())
    }

    /// Like [`Board::build`], with choices.
    pub fn build_with(
        self,
        design: &mut dyn Block,
        pins: &[(&str, &str)],
        out: &Path,
        options: BuildOptions,
    ) -> Result<BuildReport> {
        let built = remove_results(out).and_then(|()| self.job(design, pins, options)?.build(out, &|_| {}));
        built.map(|built| built.report).map_err(Error::from_internal)
    }

    fn job(self, design: &mut dyn Block, pins: &[(&str, &str)], options: BuildOptions) -> anyhow::Result<Job> {
        let (board, mut report) = (self.spec(), Report::default());
        let mut assignments =
            vec![Assignment { port: CLOCK.name.into(), bit: 0, pad: board.clock_pad.into(), span: None }];
        for &(name, pin) in pins {
            let (port, bit) = pcf::split_bit(name);
            match board.pad_of(pin) {
                Some(pad) => assignments.push(Assignment { port: port.to_owned(), bit, pad, span: pins::FROM_FLAG }),
                None => report.push(Diagnostic::error(format!("the {} has no pin {pin:?}", board.name))),
            }
        }
        let mut ports = vec![CLOCK];
        for (name, kind, width) in
            top::signals_of(design).into_iter().filter(|(name, ..)| !["clock", "clock_ready"].contains(&name.as_str()))
        {
            let (name, is_input) = (top::port_name(&name), kind == AtomKind::InputParameter);
            let optional = !assignments.iter().any(|assignment| assignment.port == name);
            // `Port` needs a static name, so the name is leaked: a few bytes for each port.
            ports.push(Port {
                width,
                is_input,
                pull_up: is_input && name.ends_with("_n"),
                optional,
                ..Port::output(name.leak())
            });
        }
        let pinout = pins::check(assignments, &ports, board, board.pll(), &mut report);
        anyhow::ensure!(!report.has_errors(), report);
        let (pcf, platform) = (pinout.pcf(board), Platform { board, clock: board.pll(), pinout });
        Ok(Job {
            heading: top::heading("a design of your own", &[], &platform),
            verilog: top::verilog(design, &platform, &ports)?,
            pcf,
            board,
            rate: self.clock_rate(),
            appendix: None,
            no_rw_check: options.no_rw_check,
        })
    }
}
