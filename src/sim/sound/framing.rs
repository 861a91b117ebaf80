//! Checks of a file's framing, where the decoders would skip what they cannot read without a word.

use crc::{CRC_32_CKSUM, Crc};

/// The file without the ID3v1 tag that some programs append to any format.
pub fn without_id3v1(bytes: &[u8]) -> &[u8] {
    const TAG_BYTES: usize = 128;
    match bytes.split_last_chunk::<TAG_BYTES>() {
        Some((before, tag)) if tag.starts_with(b"TAG") && !bytes.starts_with(b"RIFF") => before,
        _ => bytes,
    }
}

/// Whether a file begins as a WAV, MP3, FLAC or Ogg file does. In any other the MP3 reader can find false frames.
pub fn has_known_signature(bytes: &[u8]) -> bool {
    let after_padding = &bytes[bytes.iter().take_while(|&&byte| byte == 0).count()..];
    [&b"RIFF"[..], b"fLaC", b"OggS"].iter().any(|signature| bytes.starts_with(signature))
        || after_padding.starts_with(b"ID3")
        || begins_with_mp3_frame(after_padding)
}

/// Gives a WAV lengths that the reader understands. An RF64 file has its own in a chunk of their own. A program that cannot
/// go back to its header leaves zero or a huge number, where the reader takes all ones to mean the rest of the file.
pub fn mend_wav_lengths(bytes: &mut [u8]) -> Option<()> {
    const LEAST_PLACEHOLDER: u32 = 0x7FFF_0000;
    const RIFF_LENGTH_AT: usize = 4;
    const RF64_LENGTHS_AT: [usize; 2] = [20, 28];
    let is_rf64 = bytes.starts_with(b"RF64") || bytes.starts_with(b"BW64");
    if !is_rf64 && !bytes.starts_with(b"RIFF") {
        return None;
    }
    let data_at = bytes.windows(4).position(|name| name == b"data")?;
    let own_at = [RIFF_LENGTH_AT, data_at + 4];
    let number = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
    let [riff, data] = (if is_rf64 { RF64_LENGTHS_AT } else { own_at }).map(number);
    let lengths = if (1..LEAST_PLACEHOLDER).contains(&data?) { [riff?, data?] } else { [u32::MAX; 2] };
    bytes[..4].copy_from_slice(b"RIFF");
    for (at, length) in own_at.into_iter().zip(lengths) {
        bytes.get_mut(at..at + 4)?.copy_from_slice(&length.to_le_bytes());
    }
    Some(())
}

/// Whether a page of an Ogg file is spoilt. The reader would take the loss of the first for a later start.
pub fn has_damaged_ogg_page(mut bytes: &[u8]) -> bool {
    const HEADER_BYTES: usize = 27;
    const FLAGS_AT: usize = 5;
    const IS_LAST_PAGE: u8 = 4;
    const CHECKSUM_AT: std::ops::Range<usize> = 22..26;
    // Ogg's checksum is this one, inverted.
    static CKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_CKSUM);
    while let Some((header, after)) = bytes.split_first_chunk::<HEADER_BYTES>() {
        let segments = usize::from(header[HEADER_BYTES - 1]);
        let body_bytes: usize = after.iter().take(segments).map(|&length| usize::from(length)).sum();
        // A page that runs past the end is left to the reader, which finds the file cut off.
        let Some((page, rest)) = bytes.split_at_checked(HEADER_BYTES + segments + body_bytes) else { return false };
        let mut page = page.to_vec();
        page[CHECKSUM_AT].fill(0);
        if (!CKSUM.checksum(&page)).to_le_bytes() != header[CHECKSUM_AT] {
            return true;
        }
        bytes = if header[FLAGS_AT] & IS_LAST_PAGE == 0 { rest } else { &[] };
    }
    false
}

/// An MP3 frame begins with 11 ones, two bits of version, and 01 for layer III.
fn begins_with_mp3_frame(bytes: &[u8]) -> bool {
    matches!(bytes, [0xFF, second, ..] if second & 0b1110_0110 == 0b1110_0010)
}

/// Follows the frames that the MP3 reader gives through the file. They have no numbers, so only a gap shows a loss.
pub struct Mp3Frames<'a> {
    /// The bytes after the last frame.
    rest: &'a [u8],
    /// The length of the frames so far.
    stepped_bytes: usize,
}

impl<'a> Mp3Frames<'a> {
    pub fn new(file: &'a [u8]) -> Self {
        Self { rest: file, stepped_bytes: 0 }
    }

    /// Steps over a frame. Gives false if it does not come straight after the last.
    pub fn step(&mut self, frame: &[u8]) -> bool {
        if self.stepped_bytes == 0 {
            let start = self.rest.windows(frame.len()).position(|window| window == frame);
            self.rest = &self.rest[start.unwrap_or(0)..];
        }
        let Some(rest) = self.rest.strip_prefix(frame) else { return false };
        (self.rest, self.stepped_bytes) = (rest, self.stepped_bytes + frame.len());
        true
    }

    /// Whether the frames are the greater part of a file, which false ones in some other kind of file never are.
    pub fn fill(&self, file: &[u8]) -> bool {
        2 * self.stepped_bytes >= file.len()
    }

    /// Whether only tags are left. A picture in one can look like frames.
    pub fn has_reached_tags(&self) -> bool {
        self.stepped_bytes > 0 && (self.rest.starts_with(b"APETAGEX") || self.rest.starts_with(b"LYRICSBEGIN"))
    }

    pub fn has_partial_frame(&self) -> bool {
        begins_with_mp3_frame(self.rest)
    }
}
