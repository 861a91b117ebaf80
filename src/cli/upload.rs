//! `upload`.

use super::console;
use super::target::Purpose;
use super::watch::Watch;
use crate::device::port;
use crate::project::Target;
use anyhow::Result;
use clap::Args;
use indicatif::ProgressBar;
use std::path::PathBuf;

#[derive(Args)]
pub struct UploadCommand {
    /// A pattern file of any form
    file: PathBuf,
    /// The serial port [default: the project's, or the only USB one]
    #[arg(long)]
    port: Option<String>,
    /// [default: the project's, or 9600]
    #[arg(long, value_parser = clap::value_parser!(u32).range(300..))]
    baud: Option<u32>,
    /// Upload again each time the file is saved
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    purpose: Purpose,
}

impl UploadCommand {
    pub fn run(self) -> Result<()> {
        if !self.watch {
            return self.upload();
        }
        let mut watch = Watch::new(vec![self.file.clone()]);
        loop {
            self.upload().unwrap_or_else(|error| console::error(&error));
            console::note(&format!("watching {}; Ctrl-C stops", self.file.display()));
            watch.wait();
        }
    }

    fn upload(&self) -> Result<()> {
        let project = self.purpose.project(&self.file, Target::implied_by)?;
        let language = project.hardware.language()?.uploader()?;
        let baud = language.baud(self.baud)?;
        let (warnings, upload) = language.upload(&self.file)?;
        console::report(&warnings);
        let name = self.port.clone().or(project.port).map_or_else(|| port::only(port::list()), Ok)?;
        let mut port = port::open(&name, baud)?;
        console::note(&format!("sending {} to {name} at {baud} baud", upload.size));
        let bar = ProgressBar::new(upload.bytes.len() as u64);
        let answer = language.send(port.as_mut(), &upload, &mut |bytes| bar.inc(bytes as u64));
        bar.finish_and_clear();
        console::result(&answer?)
    }
}
