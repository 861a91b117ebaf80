//! Decodes a sound file to mono, whole or not at all.

use super::framing::{Mp3Frames, has_damaged_ogg_page, has_known_signature, mend_wav_lengths, without_id3v1};
use crate::support::diagnostic::failure;
use crate::support::files::read_limited;
use anyhow::Result;
use std::io::ErrorKind;
use std::ops::RangeInclusive;
use std::panic::catch_unwind;
use std::path::Path;
use symphonia::core::codecs::audio::AudioDecoderOptions;
use symphonia::core::codecs::audio::well_known::CODEC_ID_MP3;
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSourceStream, ReadOnlySource};

const FILE_LIMIT: u64 = 256_000_000;
const MAX_MINUTES: usize = 20;
/// Above this rate a file must be shorter, so that its samples still fit in memory.
const FULL_LENGTH_HZ: usize = 96_000;
const RATES_HZ: RangeInclusive<u32> = 4_000..=384_000;
/// Floating-point samples may pass full scale, but not by 40 dB.
const MAX_SAMPLE: f32 = 100.0;

/// Why a file cannot be played.
enum Fault {
    Unsupported,
    Empty,
    CutOff,
    Damaged,
    OutOfRange,
    Rate(u32),
    TooLong { max_minutes: usize },
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        match error {
            Error::Unsupported(_) => Fault::Unsupported,
            Error::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => Fault::CutOff,
            _ => Fault::Damaged,
        }
    }
}

impl Fault {
    fn explain(self, path: &Path) -> anyhow::Error {
        let name = path.display();
        let convert = |options: &str| format!("ffmpeg -i \"{name}\" {options}converted.wav");
        let mend = format!("copy or export it again, or keep what can be read: {}", convert(""));
        let (problem, help) = match self {
            Fault::Unsupported => (
                "is not an uncompressed WAV, an MP3, a FLAC or an Ogg Vorbis file".into(),
                format!("convert it: {}", convert("")),
            ),
            Fault::Empty => ("has no sound in it".into(), "copy or export it again".into()),
            Fault::CutOff => ("is cut off".into(), mend),
            Fault::Damaged => ("is damaged, or is several files joined".into(), mend),
            Fault::OutOfRange => (
                "has samples that are not numbers, or are far beyond full scale".into(),
                "export it again, with 16 or 24 bits".into(),
            ),
            Fault::Rate(hz) => (
                format!("has {hz} samples a second, and must have from {} to {}", RATES_HZ.start(), RATES_HZ.end()),
                format!("convert it: {}", convert("-ar 48000 ")),
            ),
            Fault::TooLong { max_minutes } => {
                (format!("is longer than {max_minutes} minutes"), format!("take a part of it: {}", convert("-t 60 ")))
            }
        };
        failure(format!("{name} {problem}"), help)
    }
}

/// Gives the samples, and how many there are to a second.
pub fn read(path: &Path) -> Result<(Vec<f32>, u32)> {
    let mut bytes = read_limited(path, FILE_LIMIT)?;
    mend_wav_lengths(&mut bytes);
    // The decoders do not promise to survive every damaged file.
    let decoded = catch_unwind(|| decode(without_id3v1(&bytes))).unwrap_or(Err(Fault::Damaged));
    let may_be_sound = bytes.is_empty() || has_known_signature(&bytes);
    decoded.map_err(|fault| if may_be_sound { fault } else { Fault::Unsupported }.explain(path))
}

fn decode(bytes: &[u8]) -> Result<(Vec<f32>, u32), Fault> {
    let mut reader = open(bytes)?;
    let track = reader.default_track(TrackType::Audio).ok_or(Fault::Unsupported)?.clone();
    let parameters = track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or(Fault::Unsupported)?;
    let options = AudioDecoderOptions::default().gapless(true).verify(true);
    let mut decoder = symphonia::default::get_codecs().make_audio_decoder(parameters, &options)?;
    let hz = parameters.sample_rate.ok_or(Fault::Damaged)?;
    if !RATES_HZ.contains(&hz) {
        return Err(Fault::Rate(hz));
    }
    let max_minutes = MAX_MINUTES.min(MAX_MINUTES * FULL_LENGTH_HZ / hz as usize);
    let mut mp3_frames = (parameters.codec == CODEC_ID_MP3).then(|| Mp3Frames::new(bytes));
    // A WAV or a FLAC that was written to a pipe has no length, and ends where the file does.
    let is_open_ended = track.num_frames.is_none() && !bytes.starts_with(b"OggS");
    let start = track.start_ts.get().max(0);
    let end = track
        .num_frames
        .map(|frames| start.saturating_add_unsigned(frames).saturating_add(track.padding.unwrap_or(0).into()));
    let (mut samples, mut interleaved) = (Vec::new(), Vec::<f32>::new());
    while !mp3_frames.as_ref().is_some_and(Mp3Frames::has_reached_tags) {
        let packet = match reader.next_packet().map_err(Fault::from) {
            Ok(Some(packet)) if packet.track_id == track.id => packet,
            Ok(Some(_)) => continue,
            Ok(None) => break,
            Err(Fault::CutOff) if is_open_ended => break,
            Err(fault) => return Err(fault),
        };
        let follows_on = match &mut mp3_frames {
            Some(frames) => frames.step(&packet.data),
            None => packet.pts.get() <= start.saturating_add(samples.len() as i64),
        };
        // The reader would trim away all that comes after a length which is too short.
        if !follows_on || end.is_some_and(|end| packet.pts.get() > end) {
            return Err(Fault::Damaged);
        }
        let decoded = decoder.decode(&packet)?;
        let channels = decoded.num_planes().max(1);
        decoded.copy_to_vec_interleaved(&mut interleaved);
        samples.extend(interleaved.chunks(channels).map(|frame| frame.iter().sum::<f32>() / channels as f32));
        if samples.len() > 60 * max_minutes * hz as usize {
            return Err(Fault::TooLong { max_minutes });
        }
    }
    let is_short = track.num_frames.is_some_and(|promised| (samples.len() as u64) < promised);
    // A piece of an MP3 stream may begin and end within a frame.
    let is_piece = !has_known_signature(bytes);
    if is_piece && !mp3_frames.as_ref().is_some_and(|frames| frames.fill(bytes)) {
        Err(Fault::Unsupported)
    } else if is_short || (!is_piece && mp3_frames.is_some_and(|frames| frames.has_partial_frame())) {
        Err(Fault::CutOff)
    } else if decoder.finalize().verify_ok == Some(false) {
        Err(Fault::Damaged)
    } else if samples.is_empty() {
        Err(Fault::Empty)
    } else if samples.iter().any(|sample| sample.is_nan() || sample.abs() > MAX_SAMPLE) {
        Err(Fault::OutOfRange)
    } else {
        Ok((samples, hz))
    }
}

fn open(bytes: &[u8]) -> Result<Box<dyn FormatReader + '_>, Fault> {
    if bytes.is_empty() {
        return Err(Fault::Empty);
    }
    if bytes.starts_with(b"OggS") && has_damaged_ogg_page(bytes) {
        return Err(Fault::Damaged);
    }
    // Given a source that can seek, the MP3 reader guesses a missing length, and trims the sound to its guess.
    let stream = MediaSourceStream::new(Box::new(ReadOnlySource::new(bytes)), Default::default());
    Ok(symphonia::default::get_probe().probe(&Default::default(), stream, Default::default(), Default::default())?)
}
