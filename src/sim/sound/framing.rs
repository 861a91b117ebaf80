//! Checks of a file's framing, where the decoders would skip what they cannot read without a word.

/// Whether a file begins as a WAV, MP3, FLAC or Ogg file does. In any other the MP3 reader can find false frames.
pub fn has_known_signature(bytes: &[u8]) -> bool {
    let after_padding = &bytes[bytes.iter().take_while(|&&byte| byte == 0).count()..];
    [&b"RIFF"[..], b"fLaC", b"OggS", b"ID3"].iter().any(|signature| bytes.starts_with(signature))
        || begins_with_mp3_frame(after_padding)
}

/// An MP3 frame begins with 11 ones, two bits of version, and 01 for layer III.
fn begins_with_mp3_frame(bytes: &[u8]) -> bool {
    matches!(bytes, [0xFF, second, ..] if second & 0b1110_0110 == 0b1110_0010)
}

/// Follows the frames that the MP3 reader gives through the file. They have no numbers, so only a gap shows a loss.
pub struct Mp3Frames<'a> {
    /// The bytes after the last frame.
    rest: &'a [u8],
    has_begun: bool,
}

impl<'a> Mp3Frames<'a> {
    pub fn new(file: &'a [u8]) -> Self {
        Self { rest: file, has_begun: false }
    }

    /// Steps over a frame. Gives false if it does not come straight after the last.
    pub fn step(&mut self, frame: &[u8]) -> bool {
        if !self.has_begun {
            let start = self.rest.windows(frame.len()).position(|window| window == frame);
            (self.rest, self.has_begun) = (&self.rest[start.unwrap_or(0)..], true);
        }
        let Some(rest) = self.rest.strip_prefix(frame) else { return false };
        self.rest = rest;
        true
    }

    /// Whether only tags are left. A picture in one can look like frames.
    pub fn has_reached_tags(&self) -> bool {
        const ID3V1_BYTES: usize = 128;
        let is_id3v1 = self.rest.starts_with(b"TAG") && self.rest.len() == ID3V1_BYTES;
        self.has_begun && (is_id3v1 || self.rest.starts_with(b"APETAGEX") || self.rest.starts_with(b"LYRICSBEGIN"))
    }

    pub fn has_partial_frame(&self) -> bool {
        begins_with_mp3_frame(self.rest)
    }
}
