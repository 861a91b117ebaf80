//! What the commands that take a lone pattern file do with it.

use super::check::check;
use super::pattern::{self, Pattern, glow};
use super::protocol;
use super::settings::Sequencer;
use super::upload::{self, Answer};
use crate::designs::ControlValues;
use crate::designs::Link;
use crate::designs::{Language, Upload, Uploader};
use crate::support::diagnostic::{Report, Source, WrongUsage, failure};
use crate::support::files::has_ending;
use crate::support::outputs::is_vacant;
use crate::support::overlay::Overlay;
use anyhow::{Result, ensure};
use std::path::Path;

const OVERWRITE_HELP: &str = "give another name, or remove it first";

impl Sequencer {
    /// The words exactly as they are, with a warning if they have no Finish.
    fn read_verbatim(&self, file: &Path) -> Result<Pattern> {
        let mut pattern = pattern::read(file, Some(&self.strings), &self.overlay)?;
        pattern.finished();
        Ok(pattern)
    }
}

impl Language for Sequencer {
    fn check(&self, file: &Path) -> Result<(Report, String)> {
        let mut pattern = pattern::read(file, Some(&self.strings), &self.overlay)?;
        let summary = check(&mut pattern, &self.strings);
        Ok((pattern.report, summary))
    }

    /// An output whose name ends in `.bin` gets the raw bytes of an upload.
    fn assemble(&self, file: &Path, output: Option<&Path>) -> Result<(Report, Vec<u8>)> {
        let pattern = self.read_verbatim(file)?;
        let bytes = match output {
            Some(path) if has_ending(path, "glow") => {
                let message = format!("{} is a name for the pattern language, not for hex words", path.display());
                return Err(failure(message, "end it in .mem"));
            }
            Some(path) if has_ending(path, "bin") => protocol::bytes(&pattern.words),
            _ => pattern.mem().into_bytes(),
        };
        if let Some(path) = output.filter(|path| !holds_only_words(path)) {
            return Err(failure(
                format!("{} holds something that `asm` did not write", path.display()),
                OVERWRITE_HELP,
            ));
        }
        Ok((pattern.report, bytes))
    }

    fn disassemble(&self, file: &Path, pass: Option<&str>, output: Option<&Path>) -> Result<(Report, Vec<u8>)> {
        ensure!(pass.is_none(), WrongUsage("--pass is for effects".into()));
        let pattern = self.read_verbatim(file)?;
        if let Some(path) = output.filter(|path| is_hand_written(path)) {
            return Err(failure(
                format!("{} holds a show that `disasm` did not write", path.display()),
                OVERWRITE_HELP,
            ));
        }
        let text = glow::disassemble(&pattern.words, pattern.shape());
        Ok((pattern.report, text.into_bytes()))
    }
}

impl Uploader for Sequencer {
    fn upload(&self, file: &Path, controls: &ControlValues) -> Result<(Report, Upload)> {
        ensure!(controls.is_empty(), WrongUsage("a pattern has no controls; --control is for `pixel`".into()));
        let mut pattern = pattern::read(file, Some(&self.strings), &self.overlay)?;
        let words = upload::sendable(&mut pattern)?;
        Ok((
            pattern.report,
            Upload { bytes: protocol::bytes(&words), size: format!("{} words", words.len()), ..Upload::default() },
        ))
    }

    fn baud(&self, asked: Option<u32>) -> Result<u32> {
        let baud = asked.or(self.baud).unwrap_or(protocol::BAUD);
        let limit = format!("the {} takes up to {} baud", self.strings.shape.name(), protocol::MAX_BAUD);
        ensure!(baud <= protocol::MAX_BAUD, WrongUsage(limit));
        Ok(baud)
    }

    fn send(&self, port: &mut dyn Link, upload: &Upload, sent: &mut dyn FnMut(usize)) -> Result<String> {
        Ok(match upload::send(port, &upload.bytes, sent)? {
            Answer::Confirmed { checksum } => {
                format!("accepted: the device stored {} (checksum {checksum:02X})", upload.size)
            }
            Answer::Silence => {
                "sent, but no answer came, so the upload is unconfirmed; that is normal with no wire from uart_tx"
                    .to_owned()
            }
        })
    }
}

/// Whether a file has something in it, such as a comment, that a disassembly would not give back.
fn is_hand_written(path: &Path) -> bool {
    let is_ours = |source: Source| {
        let pattern = glow::compile(source, None);
        pattern.report.source.text == glow::disassemble(&pattern.words, pattern.shape())
    };
    !is_vacant(path) && !Overlay::default().read_text(path).is_ok_and(is_ours)
}

/// Whether a file has no more in it than `asm` writes.
fn holds_only_words(path: &Path) -> bool {
    let is_plain = |pattern: Pattern| has_ending(path, "bin") || pattern.report.source.text == pattern.mem();
    is_vacant(path) || pattern::read(path, None, &Overlay::default()).is_ok_and(is_plain)
}
