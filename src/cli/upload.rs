//! `upload`.

use super::target::{Purpose, implied_by};
use super::{console, watch::Watch};
use crate::device::port;
use crate::device::upload::{self, Answer};
use crate::protocol;
use anyhow::Result;
use clap::Args;
use indicatif::ProgressBar;
use std::path::PathBuf;

#[derive(Args)]
pub struct Upload {
    /// A pattern file of any form
    file: PathBuf,
    /// The serial port [default: the project's, or the only USB one]
    #[arg(long)]
    port: Option<String>,
    /// [default: the project's, or 9600]
    #[arg(long, value_parser = clap::value_parser!(u32).range(300..=protocol::MAX_BAUD.into()))]
    baud: Option<u32>,
    /// Upload again each time the file is saved
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    purpose: Purpose,
}

impl Upload {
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
        let (mut pattern, project, _) = self.purpose.read(&self.file, implied_by)?;
        let words = upload::sendable(&mut pattern)?;
        console::report(&pattern.report);
        let name = self.port.clone().or(project.port).map_or_else(|| port::only(port::list()), Ok)?;
        let baud = self.baud.or(project.hardware.design.sequencer()?.baud).unwrap_or(protocol::BAUD);
        let mut port = port::open(&name, baud)?;
        console::note(&format!("sending {} words to {name} at {baud} baud", words.len()));
        let bar = ProgressBar::new(4 * words.len() as u64);
        let answer = upload::send(port.as_mut(), &words, &mut |bytes| bar.inc(bytes as u64));
        bar.finish_and_clear();
        console::result(&match answer? {
            Answer::Confirmed { checksum } => {
                format!("accepted: the device stored {} words (checksum {checksum:02X})", words.len())
            }
            Answer::Silence => {
                "sent, but no answer came, so the upload is unconfirmed; that is normal with no wire from uart_tx"
                    .to_owned()
            }
        })
    }
}
