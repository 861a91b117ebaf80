//! `asm` and `disasm`. Both keep the words exactly as they are, and add no Finish.

use super::console;
use super::target::Purpose;
use crate::diagnostic::failure;
use crate::files::write_atomically;
use crate::pattern::{Pattern, glow};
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
            Some(path) if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bin")) => {
                write_atomically(path, protocol::bytes(&pattern.words))
            }
            _ => self.write(&pattern.mem()),
        }
    }

    pub fn disasm(self) -> Result<()> {
        let pattern = self.read()?;
        self.write(&glow::disassemble(&pattern.words, pattern.shape()))
    }

    fn read(&self) -> Result<Pattern> {
        let (mut pattern, ..) = self.purpose.read(&self.file)?;
        let real = |path: &Path| path.canonicalize().ok();
        if self.output.as_deref().and_then(real).is_some_and(|output| Some(output) == real(&self.file)) {
            return Err(failure(
                format!("the output would replace {}, comments and all", self.file.display()),
                "give it another name",
            ));
        }
        pattern.finished();
        console::report(&pattern.report);
        Ok(pattern)
    }

    fn write(&self, text: &str) -> Result<()> {
        self.output.as_ref().map_or_else(|| console::result(text.trim_end()), |path| write_atomically(path, text))
    }
}
