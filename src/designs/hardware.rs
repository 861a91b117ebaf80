//! A design on a board.

use crate::board::clock::ClockRate;
use crate::board::ports::Platform;
use crate::board::top;
use crate::designs::design::{Design, Language};
use crate::designs::family::Family;
use crate::picture::directory;
use crate::support::diagnostic::failure;
use crate::toolchain::job::{Appendix, Job};
use anyhow::Result;

/// A design on a board, with every setting decided and checked.
#[derive(Debug)]
pub struct Hardware {
    pub family: &'static dyn Family,
    pub design: Box<dyn Design>,
    pub platform: Platform,
}

impl Hardware {
    pub fn name(&self) -> &'static str {
        self.family.name()
    }

    /// Of the system clock.
    pub fn rate(&self) -> ClockRate {
        self.platform.clock.rate()
    }

    /// The text of its default pins.
    pub fn constraints(&self) -> &'static str {
        self.platform.board.constraints(self.design.constraints().unwrap_or(self.family.constraints()))
    }

    pub fn has_port(&self, name: &str) -> bool {
        self.platform.pinout.has(name)
    }

    /// For the commands that only make sense with patterns.
    pub fn language(&self) -> Result<&dyn Language> {
        self.design.language().ok_or_else(|| {
            failure(
                format!("the {} takes no patterns", self.name()),
                "`glowgate designs` says what each design takes; pictures go after --image, or to `glowgate stream`",
            )
        })
    }

    pub fn verilog(&self) -> Result<String> {
        self.verilog_at(self.rate())
    }

    /// The Verilog, with its counts derived from another clock rate than the true one.
    pub fn verilog_at(&self, rate: ClockRate) -> Result<String> {
        top::verilog(self.design.core(rate).as_mut(), &self.platform, &self.design.ports())
    }

    /// What goes in the flash behind the bitstream, if anything does.
    pub fn flash_content(&self) -> Result<Option<Vec<u8>>> {
        self.design.flash_content(self.platform.board)
    }

    pub fn job(&self) -> Result<Job> {
        let Platform { board, pinout, .. } = &self.platform;
        Ok(Job {
            heading: top::heading(self.name(), &self.design.settings(), &self.platform),
            verilog: self.verilog()?,
            pcf: pinout.pcf(board),
            board,
            rate: self.rate(),
            appendix: self.flash_content()?.map(|bytes| Appendix {
                address: directory::ADDRESS,
                name: self.design.content_name(),
                bytes,
            }),
            // The tests give every design noise for such a word.
            no_rw_check: true,
        })
    }
}
