//! `asm` and `disasm`.

use super::console;
use super::target::LoneFileOptions;
use crate::designs::Language;
use crate::project::Target;
use crate::support::diagnostic::Report;
use crate::support::files::{refuse_overwriting_inputs, write_atomically};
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
    options: LoneFileOptions,
}

#[derive(Args)]
pub struct Disassembly {
    /// For an effect, print what this pass of the compiler makes: tree, lowered, gvn, dce, licm, matrix, peephole, schedule or placement
    #[arg(long)]
    pass: Option<String>,
    #[command(flatten)]
    conversion: Conversion,
}

impl Disassembly {
    pub fn run(self) -> Result<()> {
        self.conversion.run(|language, file, output| language.disassemble(file, self.pass.as_deref(), output))
    }
}

impl Conversion {
    pub fn asm(self) -> Result<()> {
        self.run(|language, file, output| language.assemble(file, output))
    }

    fn run(self, convert: impl Fn(&dyn Language, &Path, Option<&Path>) -> Result<(Report, Vec<u8>)>) -> Result<()> {
        refuse_overwriting_inputs(&self.output, std::slice::from_ref(&self.file))?;
        // Only an effect goes by the project beside it: its code depends on that, and a pattern's words do not.
        let by_default = if Target::is_certain(&self.file) { Target::implied_by } else { Target::suggested_by };
        let hardware = self.options.project(&self.file, by_default)?.hardware;
        let (warnings, bytes) = convert(hardware.language()?, &self.file, self.output.as_deref())?;
        console::report(&warnings);
        match &self.output {
            Some(path) => write_atomically(path, bytes),
            None => console::result(String::from_utf8_lossy(&bytes).trim_end()),
        }
    }
}
