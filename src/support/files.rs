//! Reading users' files within limits, and writing ours whole or not at all.

use super::diagnostic::{Source, failure};
use anyhow::{Context, Result};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::fs::{self, File};
use std::io::{BufWriter, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// The largest pattern, project or pin file that is read.
pub const TEXT_LIMIT: u64 = 1_000_000;
const DOS_END_OF_FILE: char = '\x1a';
const BYTE_ORDER_MARK: char = '\u{feff}';

/// Reads a file, refusing one of more than `limit` bytes without reading the rest.
pub fn read_limited(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let read = || -> std::io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(path)?.take(limit + 1).read_to_end(&mut bytes).map(|_| bytes)
    };
    let bytes = read().map_err(|error| {
        failure(format!("cannot read {}: {error}", path.display()), "check the file's name and folder")
    })?;
    if bytes.len() as u64 > limit {
        let message = format!("{} is larger than {} MB", path.display(), limit / 1_000_000);
        return Err(failure(message, "check that this is the file you meant"));
    }
    Ok(bytes)
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    // UTF-16 without a byte-order mark shows in the zero high bytes of its Latin letters.
    let zeros_at = |start: usize| bytes.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        marked
    } else if zeros_at(1) * 4 > bytes.len() {
        UTF_16LE
    } else if zeros_at(0) * 4 > bytes.len() {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        encoding_rs::UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Whether a file is in a legacy code page. It does not say which, so it is read as Western European.
pub fn has_code_page(bytes: &[u8]) -> bool {
    encoding_of(bytes) == WINDOWS_1252
}

/// New text for a file, with its `old` line ends and code page, so that letters that were misread stay as they were.
/// Gives `None` if the code page lacks one of the letters.
pub fn encode_like(old: &[u8], text: &str) -> Option<Vec<u8>> {
    let text = if old.windows(2).any(|pair| pair == b"\r\n") { text.replace('\n', "\r\n") } else { text.to_owned() };
    let (bytes, _, lacks_letters) = encoding_of(old).encode(&text);
    (!lacks_letters).then(|| bytes.into_owned())
}

/// Decodes UTF-8, UTF-16 or a legacy code page, and makes every line end in `\n`.
pub fn decode_text(name: &str, bytes: &[u8]) -> Source {
    let (text, ..) = encoding_of(bytes).decode(bytes);
    let text = with_unix_line_ends(text.trim_end_matches(DOS_END_OF_FILE));
    Source { name: name.to_owned(), text: text.replace(BYTE_ORDER_MARK, "") }
}

/// Makes every line end in `\n`. Text that is built into the program needs this too, as it has the line ends of the checkout.
pub fn with_unix_line_ends(text: &str) -> String {
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// A file that appears under its name only once it is complete.
pub struct AtomicFile {
    path: PathBuf,
    sink: Sink,
}

enum Sink {
    /// A file with no name, of which nothing is left however the program ends.
    Temporary(BufWriter<File>),
    /// A pipe or a device, such as `/dev/stdout`, which must not be replaced.
    Stream(BufWriter<File>),
}

impl AtomicFile {
    pub fn create(path: &Path) -> Result<Self> {
        let context = || format!("cannot write {}", path.display());
        if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            let stream = File::options().write(true).open(path).with_context(context)?;
            return Ok(Self { path: path.to_owned(), sink: Sink::Stream(BufWriter::new(stream)) });
        }
        // Writing through a symbolic link keeps the link.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let temporary = created_folder_of(&path).and_then(tempfile::tempfile_in).with_context(context)?;
        Ok(Self { path, sink: Sink::Temporary(BufWriter::new(temporary)) })
    }

    pub fn commit(mut self) -> Result<()> {
        let path = self.path.clone();
        let context = || format!("cannot write {}", path.display());
        self.flush().with_context(context)?;
        let Sink::Temporary(temporary) = &mut self.sink else { return Ok(()) };
        let mut publish = || -> std::io::Result<()> {
            let mut named = temporary_file_beside(&path)?;
            temporary.rewind()?;
            std::io::copy(temporary.get_mut(), named.as_file_mut())?;
            named.persist(&path).map(drop).map_err(|failed| failed.error)
        };
        publish().with_context(context)
    }

    fn writer(&mut self) -> &mut dyn Write {
        let (Sink::Temporary(writer) | Sink::Stream(writer)) = &mut self.sink;
        writer
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        self.writer().flush()
    }
}

fn created_folder_of(path: &Path) -> std::io::Result<&Path> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder).map(|()| folder)
}

fn temporary_file_beside(path: &Path) -> std::io::Result<NamedTempFile> {
    let folder = created_folder_of(path)?;
    // `File::create_new` gives the usual permissions, where a temporary file's are private.
    tempfile::Builder::new().prefix(".glowgate-").make_in(folder, |temporary| File::create_new(temporary))
}

pub fn write_atomically(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(bytes.as_ref()).with_context(|| format!("cannot write {}", path.display()))?;
    file.commit()
}

/// Like [`write_atomically`], but fails rather than replace a file.
pub fn write_new(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    let write = || -> std::io::Result<()> {
        let mut temporary = temporary_file_beside(path)?;
        temporary.write_all(bytes.as_ref())?;
        temporary.persist_noclobber(path).map(drop).map_err(|failed| failed.error)
    };
    write().with_context(|| format!("cannot create {}", path.display()))
}

/// Fails if any of the `outputs` is one of the `inputs`.
pub fn refuse_overwriting_inputs<'a>(outputs: impl IntoIterator<Item = &'a PathBuf>, inputs: &[PathBuf]) -> Result<()> {
    let real = |path: &PathBuf| path.canonicalize().ok();
    match outputs.into_iter().find(|output| {
        real(output).is_some_and(|output| inputs.iter().any(|input| real(input).as_ref() == Some(&output)))
    }) {
        Some(output) => Err(failure(
            format!("the output would replace {}, which is one of the inputs", output.display()),
            "give it another name or folder",
        )),
        None => Ok(()),
    }
}

/// Removes one of our own outputs, if it is there.
pub fn remove_output(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if !matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Err(error).with_context(|| format!("cannot remove the old {}", path.display()))
        }
        _ => Ok(()),
    }
}

pub fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(ending))
}
