//! Decides whether a file that is named as an output may be replaced.

use super::diagnostic::failure;
use anyhow::{Context, Result, ensure};
use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

/// Every picture that we draw has this near its start.
pub const PICTURE_MARK: &str = "Drawn by Glowgate";
/// Enough of a file to tell its kind, and to find the mark behind a GIF's palette.
const HEAD_BYTES: u64 = 1024;

/// What a flag writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Gif,
    Png,
    Svg,
    Trace,
    Vcd,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Kind::Gif => "a GIF",
            Kind::Png => "a PNG",
            Kind::Svg => "an SVG",
            Kind::Trace => "a trace",
            Kind::Vcd => "a waveform",
        }
    }

    fn matches(self, head: &[u8]) -> bool {
        let text = String::from_utf8_lossy(head);
        let mut words = text.split_whitespace();
        let is_number = |word: &str| word.parse::<u64>().is_ok();
        match (self, words.next().unwrap_or_default(), words.next().unwrap_or_default()) {
            (Kind::Gif, ..) => head.starts_with(b"GIF8"),
            (Kind::Png, ..) => head.starts_with(b"\x89PNG"),
            (Kind::Svg, first, _) => first.starts_with('<') && text.contains("<svg"),
            (Kind::Trace, "end", time) => is_number(time),
            (Kind::Trace, time, change) => is_number(time) && change.contains('.') && change.contains('='),
            (Kind::Vcd, first, _) => ["$date", "$version", "$timescale", "$comment", "$scope"].contains(&first),
        }
    }

    /// Refuses a path that holds a file of another kind.
    pub fn check(self, path: &Path) -> Result<()> {
        let head = head(path)?;
        let message = format!("{} is there already, and is not {}", path.display(), self.name());
        ensure!(head.is_empty() || self.matches(&head), failure(message, "give the output another name"));
        Ok(())
    }
}

/// The start of a file. It is empty if there is no file, or only a pipe or a device.
fn head(path: &Path) -> Result<Vec<u8>> {
    let mut head = Vec::new();
    if path.is_file() {
        let read = File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head));
        read.with_context(|| format!("cannot tell what {} holds", path.display()))?;
    }
    Ok(head)
}

/// Copies a picture that we did not draw to a free name beside it, and gives that name.
pub fn back_up_foreign_picture(path: &Path) -> Result<Option<PathBuf>> {
    let head = head(path)?;
    if head.is_empty() || String::from_utf8_lossy(&head).contains(PICTURE_MARK) {
        return Ok(None);
    }
    let context = || format!("cannot keep a copy of {}", path.display());
    let (bytes, ending) =
        (fs::read(path).with_context(context)?, path.extension().unwrap_or_default().to_string_lossy());
    for number in 1_u32.. {
        let mark = if number == 1 { "kept".to_owned() } else { format!("kept-{number}") };
        let copy = path.with_extension(format!("{mark}.{ending}").trim_end_matches('.'));
        if copy.symlink_metadata().is_err_and(|error| error.kind() == ErrorKind::NotFound) {
            return super::files::write_new(&copy, bytes).map(|()| Some(copy));
        }
        ensure!(copy.symlink_metadata().is_ok(), context());
    }
    Err(anyhow::anyhow!(context()))
}

/// Whether there is nothing at a path to lose: no file, an empty one, or a pipe.
pub fn is_vacant(path: &Path) -> bool {
    !path.metadata().is_ok_and(|found| found.is_file() && found.len() > 0)
}
