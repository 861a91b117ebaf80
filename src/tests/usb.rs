//! A board on a model of its USB chip, for the real programmers. `tests/usb` has the models.

use crate::board::BoardSpec;
use crate::designs::Hardware;
use crate::project::build::{Bitstream, programmer};
use crate::support::script::write_script;
use crate::toolchain::tools::Tool;
use anyhow::Result;
use std::fs;
use tempfile::TempDir;

/// What the flash holds at first.
pub const OLD: u8 = 0x55;

pub struct UsbBoard {
    spec: &'static BoardSpec,
    folder: TempDir,
    /// One of those that `tests/usb/with-board` lists, or else empty.
    pub fault: &'static str,
}

impl UsbBoard {
    pub fn new(spec: &'static BoardSpec) -> UsbBoard {
        let board = UsbBoard { spec, folder: tempfile::tempdir().unwrap(), fault: "" };
        board.set_flash(&vec![OLD; spec.flash.bytes]);
        board
    }

    pub fn flash(&self) -> Vec<u8> {
        fs::read(self.folder.path().join("flash")).unwrap()
    }

    pub fn set_flash(&self, bytes: &[u8]) {
        fs::write(self.folder.path().join("flash"), bytes).unwrap();
    }

    /// The tool, with this board plugged in.
    pub fn plugged_into(&self, tool: Tool) -> Tool {
        let [path, flash] = ["tool", "flash"].map(|name| self.folder.path().join(name));
        let with_board = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/usb/with-board");
        let (board, fault, flash, real) = (self.spec.name, self.fault, flash.display(), tool.path.display());
        write_script(&path, &format!("FAULT={fault} exec '{with_board}' {board} '{flash}' '{real}' \"$@\""));
        Tool { path, ..tool }
    }

    /// What `glowgate flash` does.
    pub fn build_and_flash(&self, hardware: &Hardware) -> Result<String> {
        let programmer = self.plugged_into(programmer(hardware)?);
        Bitstream::build(hardware, &self.folder.path().join("out"), false, &|_| {}, &|_| {})?.flash(
            hardware,
            &programmer,
            &|_| {},
        )
    }
}
