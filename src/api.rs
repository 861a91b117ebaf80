//! Building from Rust: one of our designs, or a design of the user's own.

use crate::blocks::led::output::LedOutput;
use crate::board::clock::ClockRate;
use crate::board::pcf::{self, Assignment};
use crate::board::{ALCHITRY_CU, UPDUINO};
use crate::chip::{CHIPS, Chip};
use crate::designs::ports::{CLOCK, Port};
use crate::designs::top;
use crate::diagnostic::{Diagnostic, Report};
use crate::error::{Error, Result};
use crate::isa::MAX_LEDS;
use crate::project::pins;
use crate::toolchain::build::{BuildReport, Job};
use rust_hdl::prelude::{AtomKind, Block};
use std::path::Path;

/// A board that Glowgate builds for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Board {
    /// The UPduino v3.0 or v3.1, with its OSC jumper closed.
    Upduino,
    /// The Alchitry Cu.
    AlchitryCu,
}

impl Board {
    fn table(self) -> &'static crate::board::Board {
        match self {
            Board::Upduino => &UPDUINO,
            Board::AlchitryCu => &ALCHITRY_CU,
        }
    }

    /// The system clock that a design gets on this board: 24 MHz, or as near as its PLL comes.
    pub fn clock_rate(self) -> ClockRate {
        self.table().pll().rate()
    }

    /// Writes `top.v` and `top.pcf` for a block of your own, in the folder `out`.
    ///
    /// The block's `clock` input gets the system clock. If it has an input `clock_ready`, that is
    /// high while the PLL is locked. `pins` gives each port, or bit such as `led[2]`, a name from the
    /// board's header. An input whose name ends in `_n` gets a pull-up, and is tied high if it has
    /// no pin; any other input with no pin is tied low.
    pub fn emit(self, design: &mut dyn Block, pins: &[(&str, &str)], out: &Path) -> Result<()> {
        self.job(design, pins).and_then(|job| job.emit(out)).map_err(Error::from_internal)
    }

    /// Like [`Board::emit`], then runs yosys, nextpnr and icepack to make `top.bin`.
    pub fn build(self, design: &mut dyn Block, pins: &[(&str, &str)], out: &Path) -> Result<BuildReport> {
        let built =
            crate::toolchain::build::remove_results(out).and_then(|()| self.job(design, pins)?.build(out, &|_| {}));
        built.map(|built| built.report).map_err(Error::from_internal)
    }

    fn job(self, design: &mut dyn Block, pins: &[(&str, &str)]) -> anyhow::Result<Job> {
        let (board, mut report) = (self.table(), Report::default());
        let mut assignments: Vec<Assignment> =
            pins::defaults("ring", board).into_iter().filter(|pin| pin.port == CLOCK.name).collect();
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
            let is_input = kind == AtomKind::InputParameter;
            let optional = !assignments.iter().any(|assignment| assignment.port == name);
            // A port's name is a few bytes, kept for as long as the program runs.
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
        let verilog = top::verilog(design, board.pll(), &pinout, &ports)?;
        Ok(Job { verilog, pcf: pinout.pcf(board), board, rate: self.clock_rate(), appendix: None })
    }
}

impl LedOutput {
    /// An output for strings of up to 256 `leds`, of a chip named as in a project file, such as `ws2812b`.
    pub fn for_chip(chip: &str, leds: usize, rate: ClockRate) -> Result<Self> {
        let known = || format!("unknown chip `{chip}`; choose from {}", CHIPS.map(|chip| chip.name).join(", "));
        Error::unless((1..=MAX_LEDS).contains(&leds), || format!("a string has 1 to {MAX_LEDS} LEDs, not {leds}"))?;
        Ok(LedOutput::new(Chip::named(chip).ok_or_else(|| Error::from_internal(anyhow::anyhow!(known())))?, leds, rate))
    }
}
