//! The designs: each one's settings, ports and outermost block.

pub mod core;
pub mod cube;
pub mod panel;
pub mod ports;
pub mod sequencer;
pub mod top;
pub mod wand;

use self::core::Core;
use crate::board::Board;
use crate::board::clock::{ClockRate, ClockSource};
use crate::diagnostic::failure;
use crate::picture::catalog;
use crate::toolchain::build::Job;
use anyhow::Result;
use cube::{Cube, CubeCore};
use panel::{Panel, PanelCore};
use ports::{Pinout, Port};
use sequencer::{Sequencer, SequencerCore};
use wand::{Wand, WandCore};

#[derive(Clone, Debug)]
pub enum Design {
    Sequencer(Sequencer),
    Wand(Wand),
    Cube(Cube),
    Panel(Panel),
}

impl Design {
    pub fn name(&self) -> &'static str {
        match self {
            Design::Sequencer(design) => design.strings.shape.name(),
            Design::Wand(_) => "wand",
            Design::Cube(_) => "cube",
            Design::Panel(_) => "panel",
        }
    }

    /// For the commands that only make sense with patterns.
    pub fn sequencer(&self) -> Result<&Sequencer> {
        match self {
            Design::Sequencer(design) => Ok(design),
            _ => Err(failure(
                format!("the {} takes no patterns", self.name()),
                "patterns are for ring and star; the others take pictures, with --image or `glowgate stream`",
            )),
        }
    }

    /// Every port that it can have, but for the clock.
    pub fn ports(&self) -> Vec<Port> {
        match self {
            Design::Sequencer(design) => design.ports(),
            Design::Wand(design) => design.ports(),
            Design::Cube(design) => design.ports(),
            Design::Panel(design) => design.ports(),
        }
    }

    pub fn core(&self, rate: ClockRate) -> Box<dyn Core> {
        match self {
            Design::Sequencer(design) => Box::new(SequencerCore::new(design, rate)),
            Design::Wand(design) => Box::new(WandCore::new(design, rate)),
            Design::Cube(design) => Box::new(CubeCore::new(design, rate)),
            Design::Panel(design) => Box::new(PanelCore::new(design, rate)),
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

    /// What goes in the flash behind the bitstream, if anything does.
    pub fn flash_content(&self) -> Result<Option<Vec<u8>>> {
        match &self.design {
            Design::Wand(design) => design.flash_content(self.board.flash_bytes).map(Some),
            Design::Panel(design) if !design.hosted => design.flash_content(self.board.flash_bytes).map(Some),
            _ => Ok(None),
        }
    }

    pub fn job(&self) -> Result<Job> {
        let (pcf, appendix) =
            (self.pinout.pcf(self.board), self.flash_content()?.map(|content| (catalog::ADDRESS, content)));
        Ok(Job { verilog: self.verilog()?, pcf, board: self.board, rate: self.clock.rate(), appendix })
    }
}
