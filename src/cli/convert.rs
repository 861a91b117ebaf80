//! `asm` and `disasm`. Both keep the words exactly as they are, and add no Finish.

use super::console;
use super::target::{Purpose, has_ending};
use crate::diagnostic::failure;
use crate::files::{spare_inputs, write_atomically};
use crate::pattern::{self, Pattern, glow};
use crate::project::Target;
use crate::protocol;
use anyhow::Result;
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Conversion {
    /// A pattern file of any form
    file: PathBuf,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    purpose: Purpose,
}

impl Conversion {
    /// An output whose name ends in `.bin` gets the raw bytes of an upload.
    pub fn asm(self) -> Result<()> {
        let pattern = self.read()?;
        match &self.output {
            Some(path) if has_ending(path, "glow") => Err(failure(
                format!("{} is a name for the pattern language, not for hex words", path.display()),
                "end it in .mem",
            )),
            Some(path) if has_ending(path, "bin") => write_atomically(path, protocol::bytes(&pattern.words)),
            _ => self.write(&pattern.mem()),
        }
    }

    pub fn disasm(self) -> Result<()> {
        let pattern = self.read()?;
        if let Some(path) = self.output.as_ref().filter(|path| is_hand_written(path)) {
            return Err(failure(
                format!("{} holds a show that `disasm` did not write", path.display()),
                "give another name, or remove it first",
            ));
        }
        self.write(&glow::disassemble(&pattern.words, pattern.shape()))
    }

    fn read(&self) -> Result<Pattern> {
        let (mut pattern, ..) = self.purpose.read(&self.file, |file| Target::Design(pattern::shape_of(file).name()))?;
        spare_inputs(&self.output, std::slice::from_ref(&self.file))?;
        pattern.finished();
        console::report(&pattern.report);
        Ok(pattern)
    }

    fn write(&self, text: &str) -> Result<()> {
        self.output.as_ref().map_or_else(|| console::result(text.trim_end()), |path| write_atomically(path, text))
    }
}

/// Whether a file is a show with something in it, such as a comment, that its words alone would not give back.
fn is_hand_written(path: &Path) -> bool {
    let written = |pattern: &Pattern| glow::disassemble(&pattern.words, pattern.shape());
    let is_ours = || pattern::read(path, None).is_ok_and(|pattern| pattern.report.source.text == written(&pattern));
    has_ending(path, "glow") && path.metadata().is_ok_and(|found| found.len() > 0) && !is_ours()
}
