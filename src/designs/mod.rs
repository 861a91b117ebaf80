//! The designs: each one's settings, ports and outermost block.

pub mod core;
pub mod ports;
pub mod sequencer;
pub mod top;

use self::core::Core;
use crate::board::Board;
use crate::board::clock::{ClockRate, ClockSource};
use crate::toolchain::build::Job;
use anyhow::Result;
use ports::{Pinout, Port};
use sequencer::{Sequencer, SequencerCore};

#[derive(Clone, Debug)]
pub enum Design {
    Sequencer(Sequencer),
}

impl Design {
    pub fn name(&self) -> &'static str {
        match self {
            Design::Sequencer(design) => design.strings.shape.name(),
        }
    }

    /// For the commands that only make sense with patterns.
    pub fn sequencer(&self) -> Result<&Sequencer> {
        match self {
            Design::Sequencer(design) => Ok(design),
        }
    }

    /// Every port that it can have, but for the clock.
    pub fn ports(&self) -> Vec<Port> {
        match self {
            Design::Sequencer(design) => design.ports(),
        }
    }

    pub fn core(&self, rate: ClockRate) -> Box<dyn Core> {
        match self {
            Design::Sequencer(design) => Box::new(SequencerCore::new(design, rate)),
        }
    }
}

/// A design on a board, with every setting decided and checked.
#[derive(Clone, Debug)]
pub struct Hardware {
    pub design: Design,
    pub board: &'static Board,
    pub clock: ClockSource,
    pub pinout: Pinout,
}

impl Hardware {
    pub fn verilog(&self) -> Result<String> {
        self.verilog_at(self.clock.rate())
    }

    /// The Verilog, with its counts derived from another clock rate than the true one.
    pub fn verilog_at(&self, rate: ClockRate) -> Result<String> {
        top::verilog(self.design.core(rate).as_mut(), self.clock, &self.pinout, &self.design.ports())
    }

    pub fn job(&self) -> Result<Job> {
        let pcf = self.pinout.pcf(self.board);
        Ok(Job { verilog: self.verilog()?, pcf, board: self.board, rate: self.clock.rate(), appendix: None })
    }
}
