//! A design on a board.

use crate::board::clock::ClockRate;
use crate::board::ports::Platform;
use crate::board::top;
use crate::designs::design::Design;
use crate::designs::family::Family;
use crate::designs::{Commander, FlashContent, Language, Uploader};
use crate::sim::parts::flash::FlashModel;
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

    pub fn has_port(&self, name: &str) -> bool {
        self.platform.pinout.has(name)
    }

    /// For the commands that only make sense with patterns.
    pub fn language(&self) -> Result<&dyn Language> {
        self.design.abilities().language.ok_or_else(|| {
            failure(
                format!("the {} takes no patterns", self.name()),
                "`glowgate designs` says what each design takes; pictures go after --image, or to `glowgate stream`",
            )
        })
    }

    pub fn uploader(&self) -> Result<&dyn Uploader> {
        // A design with no language gets that error, which says what it does take.
        self.language()?;
        let uploader = self.design.abilities().uploader;
        uploader.ok_or_else(|| failure("this design takes no uploads", "`glowgate flash` puts a new show on it"))
    }

    pub fn commander(&self) -> Result<&dyn Commander> {
        let lacks = || failure(format!("the {} has no commands, rules or clock", self.name()), "`pixel` has");
        self.design.abilities().commander.ok_or_else(lacks)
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
        self.design.abilities().flash_content.map(FlashContent::bytes).transpose()
    }

    /// A model of the board's flash that has that content.
    pub fn flash_model(&self) -> Result<FlashModel> {
        let address = self.platform.board.flash.content_start;
        Ok(FlashModel::with_content_at(address, &self.flash_content()?.unwrap_or_default()))
    }

    pub fn job(&self) -> Result<Job> {
        let Platform { board, pinout, .. } = &self.platform;
        let appendix = match self.design.abilities().flash_content {
            Some(content) => Some(Appendix {
                address: board.flash.content_start,
                name: content.file_name(),
                bytes: content.bytes()?,
            }),
            None => None,
        };
        Ok(Job {
            heading: top::heading(self.name(), &self.design.settings(), &self.platform),
            verilog: self.verilog()?,
            pcf: pinout.pcf(board),
            board,
            rate: self.rate(),
            appendix,
            // Safe, because the tests give every design noise for a RAM word that is read while it is written.
            no_rw_check: true,
        })
    }
}
