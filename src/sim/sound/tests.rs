//! Sounds from files, from samples and from the drum machine.

use super::*;
use std::f64::consts::TAU;

const FRAME_HZ: f64 = 46_875.0;
const CHIRP_SECONDS: f64 = 0.25;
/// Each holds [`chirp`], as ffmpeg encodes it. The stereo ones have it twice as large on the left, and silence on the right.
const ENCODED: [&str; 5] =
    ["stereo-44100.mp3", "mono-22050.mp3", "stereo-48000.ogg", "mono-8000.flac", "stereo-96000.flac"];
const WAV_INTEGER: u16 = 1;
const WAV_FLOAT: u16 = 3;

fn chirp(time: f64) -> f64 {
    0.25 * (TAU * (300.0 + 1000.0 * time) * time).sin()
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/files/sounds/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn wav(format: u16, bits: u16, channels: u16, hz: u32, data: &[u8]) -> Vec<u8> {
    let (block, length) = (channels * bits / 8, data.len() as u32);
    let format = [format, channels].map(u16::to_le_bytes).concat();
    let rates = [hz, hz * u32::from(block)].map(u32::to_le_bytes).concat();
    let sizes = [block, bits].map(u16::to_le_bytes).concat();
    let head = [&b"RIFF"[..], &(36 + length).to_le_bytes(), b"WAVEfmt \x10\0\0\0"].concat();
    [&head[..], &format, &rates, &sizes, b"data", &length.to_le_bytes(), data].concat()
}

fn chirp_wav(format: u16, bits: u16, channels: u16, hz: u32) -> Vec<u8> {
    let encode = |value: f64| match (format, bits) {
        (WAV_FLOAT, 32) => (value as f32).to_le_bytes().to_vec(),
        (WAV_FLOAT, _) => value.to_le_bytes().to_vec(),
        (_, 8) => vec![(128.5 + 128.0 * value) as u8],
        _ => ((value * f64::from(i32::MAX)) as i32).to_le_bytes()[usize::from(4 - bits / 8)..].to_vec(),
    };
    let frame = |index: u32| encode(chirp(f64::from(index) / f64::from(hz))).repeat(channels.into());
    let data: Vec<u8> = (0..(CHIRP_SECONDS * f64::from(hz)) as u32).flat_map(frame).collect();
    wav(format, bits, channels, hz, &data)
}

/// Reads bytes as a file, whose name says nothing of its kind.
fn read(bytes: &[u8]) -> Result<Sound> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("song");
    std::fs::write(&path, bytes).unwrap();
    Sound::read(&path, REFERENCE_DB)
}

#[track_caller]
fn assert_refused(bytes: &[u8], problem: &str) {
    let error = read(bytes).expect_err(problem).to_string();
    assert!(error.contains(&format!("song {problem}")), "{error}");
}

/// The RMS of what a sound differs by from a function of time, as a part of the reference tone's peak.
fn error(sound: &Sound, seconds: std::ops::Range<f64>, frame_hz: f64, expected: impl Fn(f64) -> f64) -> f64 {
    let frames = (seconds.start * frame_hz) as u64..(seconds.end * frame_hz) as u64;
    let miss = |frame: u64| sound.pressure(frame, frame_hz) / REFERENCE_PEAK - expected(frame as f64 / frame_hz);
    (frames.clone().map(|frame| miss(frame).powi(2)).sum::<f64>() / frames.count() as f64).sqrt()
}

fn level_db(sound: &Sound, seconds: std::ops::Range<f64>) -> f64 {
    REFERENCE_DB + 20.0 * (error(sound, seconds, FRAME_HZ, |_| 0.0) * 2_f64.sqrt()).log10()
}

#[track_caller]
fn assert_is_the_chirp(bytes: &[u8], name: &str) {
    let sound = read(bytes).unwrap_or_else(|error| panic!("{name}: {error}"));
    // A shift of one sample at 44.1 kHz would give 0.014.
    let error = error(&sound, 0.005..CHIRP_SECONDS - 0.005, FRAME_HZ, chirp);
    assert!(error < 0.012, "{name}: {error}");
    assert_eq!(sound.pressure(((CHIRP_SECONDS + 0.01) * FRAME_HZ) as u64, FRAME_HZ), 0.0, "{name}");
}

#[test]
fn each_format_plays_from_time_0_and_is_followed_by_silence() {
    ENCODED.iter().for_each(|name| assert_is_the_chirp(&fixture(name), name));
    for (format, bits, channels, hz) in [
        (WAV_INTEGER, 8, 1, 8000),
        (WAV_INTEGER, 16, 2, 44_100),
        (WAV_INTEGER, 24, 6, 48_000),
        (WAV_INTEGER, 32, 1, 192_000),
        (WAV_FLOAT, 32, 2, 11_025),
        (WAV_FLOAT, 64, 1, 32_000),
    ] {
        assert_is_the_chirp(&chirp_wav(format, bits, channels, hz), &format!("{bits} bits at {hz} Hz"));
    }
}

#[test]
fn files_without_a_length_or_with_tags_at_their_end_are_whole() {
    let mut piped = chirp_wav(WAV_INTEGER, 16, 2, 44_100);
    [4, 40].iter().for_each(|&length_at| piped[length_at..][..4].fill(0xFF));
    assert_is_the_chirp(&piped, "a WAV that was written to a pipe");
    let mp3 = fixture("stereo-44100.mp3");
    for name in ENCODED {
        assert_is_the_chirp(&[&fixture(name)[..], b"TAG", &[b' '; 125]].concat(), name);
    }
    assert_is_the_chirp(&[&mp3[..], b"APETAGEX", &fixture("bare.mp3")].concat(), "APE");
    assert!(level_db(&read(&fixture("bare.mp3")).unwrap(), 0.2..0.27) > 80.0);
}

#[test]
fn a_wav_with_a_placeholder_for_its_length_and_an_rf64_file_are_whole() {
    let mut piped = chirp_wav(WAV_INTEGER, 16, 1, 22_050);
    for (riff, data) in [(0x7FFF_F024_u32, 0x7FFF_F000_u32), (0x7FFF_FFFF, 0x7FFF_FFFF), (0, 0), (36, 0)] {
        piped[4..8].copy_from_slice(&riff.to_le_bytes());
        piped[40..44].copy_from_slice(&data.to_le_bytes());
        assert_is_the_chirp(&piped, &format!("{riff:X}, {data:X}"));
    }
    let (format, samples, notes) = (&piped[12..36], &piped[44..], [&b"axml\0\x10\0\0"[..], &[b'x'; 4096]].concat());
    let lengths = [72 + samples.len() + notes.len(), samples.len(), 0].map(|length| (length as u64).to_le_bytes());
    let head = [&b"RF64"[..], &[0xFF; 4], b"WAVEds64\x1C\0\0\0", &lengths.concat(), &[0; 4]].concat();
    assert_is_the_chirp(&[&head[..], format, b"data", &[0xFF; 4], samples, &notes].concat(), "RF64");
}

#[test]
fn an_mp3_may_begin_with_zeros_or_within_a_frame() {
    assert_is_the_chirp(&[&[0; 700][..], &fixture("stereo-44100.mp3")].concat(), "padded");
    let bare = fixture("bare.mp3").repeat(2);
    assert!(level_db(&read(&bare[57..bare.len() - 20]).unwrap(), 0.0..0.5) > 75.0);
    assert_refused(&[&[7; 50_000][..], &bare].concat(), "is not an uncompressed WAV");
}

#[test]
fn a_file_that_is_cut_off_or_has_a_hole_is_refused() {
    for name in ENCODED.iter().chain(&["bare.mp3"]) {
        let bytes = fixture(name);
        assert_refused(&bytes[..bytes.len() - 150], "is cut off");
        let mut holed = bytes.clone();
        holed[bytes.len() - 900..][..300].fill(0);
        assert!(read(&holed).is_err(), "{name}");
    }
    let bytes = chirp_wav(WAV_INTEGER, 16, 1, 8000);
    [30, 44, 1000, bytes.len() - 2].iter().for_each(|&length| assert_refused(&bytes[..length], "is cut off"));
}

#[test]
fn a_lost_first_page_or_a_wrong_length_does_not_shorten_the_sound() {
    let find = |bytes: &[u8], mark: &[u8], nth: usize| {
        (0..bytes.len()).filter(|&place| bytes[place..].starts_with(mark)).nth(nth).unwrap()
    };
    let (mut ogg, mut mp3) = (fixture("stereo-48000.ogg"), fixture("stereo-44100.mp3"));
    let (first_sound_page, frame_count) = (find(&ogg, b"OggS", 2), find(&mp3, b"Info", 0) + 11);
    ogg[first_sound_page + 50] ^= 1;
    mp3[frame_count] /= 2;
    [ogg, mp3].iter().for_each(|bytes| assert_refused(bytes, "is damaged"));
}

#[test]
fn other_bad_files_are_refused_with_the_reason() {
    const UNSUPPORTED: &str = "is not an uncompressed WAV, an MP3, a FLAC or an Ogg Vorbis file";
    ["opus.ogg", "aac.m4a", "adts.aac"].iter().for_each(|name| assert_refused(&fixture(name), UNSUPPORTED));
    assert_refused(b"<html>Not found</html>", UNSUPPORTED);
    assert_refused(b"", "has no sound");
    assert_refused(&wav(WAV_INTEGER, 16, 1, 8000, &[]), "has no sound");
    assert_refused(&wav(WAV_INTEGER, 16, 1, 100, &[0; 8]), "has 100 samples a second");
    for sample in [f32::NAN, f32::INFINITY, 30_000.0] {
        assert_refused(&wav(WAV_FLOAT, 32, 1, 8000, &sample.to_le_bytes()), "has samples that are not numbers, or");
    }
    assert_refused(&wav(WAV_INTEGER, 8, 1, 4000, &vec![128; 20 * 60 * 4000 + 1]), "is longer than 20 minutes");
    for name in ["stereo-44100.mp3", "stereo-48000.ogg"] {
        assert_refused(&fixture(name).repeat(2), "is damaged, or is several files joined");
    }
}

#[test]
fn no_changed_byte_brings_a_panic() {
    for bytes in ENCODED.map(fixture).into_iter().chain([chirp_wav(WAV_INTEGER, 16, 1, 8000)]) {
        for place in (0..60).chain((60..bytes.len()).step_by(bytes.len() / 20)) {
            let mut changed = bytes.clone();
            changed[place] = if changed[place] == 0 { 0xFF } else { 0 };
            drop(read(&changed));
        }
    }
}

fn tone(tone_hz: f64, hz: u32) -> Sound {
    let samples = (0..hz / 20).map(|index| (TAU * tone_hz * f64::from(index) / f64::from(hz)).sin() as f32);
    Sound::of_samples(samples.collect(), hz, REFERENCE_DB)
}

#[test]
fn tones_are_true_to_50_db_and_those_above_half_the_frame_rate_are_gone() {
    let limit = 10_f64.powf(-50.0 / 20.0) / 2_f64.sqrt();
    for (tone_hz, hz) in [(40.0, 8000), (3300.0, 8000), (1000.0, 44_100), (18_000.0, 44_100), (19_000.0, 192_000)] {
        let error = error(&tone(tone_hz, hz), 0.01..0.04, FRAME_HZ, |time| (TAU * tone_hz * time).sin());
        assert!(error < limit, "{tone_hz} Hz at {hz}: {error}");
    }
    for (tone_hz, hz) in [(23_600.0, 48_000), (40_000.0, 96_000)] {
        assert!(error(&tone(tone_hz, hz), 0.01..0.04, FRAME_HZ, |_| 0.0) < limit, "{tone_hz} Hz at {hz}");
    }
    let high = tone(17_000.0, 44_100);
    assert!(level_db(&high, 0.01..0.04) > 93.9 && error(&high, 0.01..0.04, 32_000.0, |_| 0.0) < limit);
}

#[test]
fn levels_are_in_db_spl() {
    let steady = Sound::of_samples(vec![1.0; 200], 8000, 74.0);
    assert!((steady.pressure(500, FRAME_HZ) - 42_042.6).abs() < 0.1);
    assert_eq!(Sound::default().pressure(500, FRAME_HZ), 0.0);
    assert!((level_db(&Sound::default().with_noise(33.0), 0.0..0.5) - 33.0).abs() < 0.2);
    assert!((level_db(&Sound::demo(), 0.0..8.0) - 85.0).abs() < 0.2);
}

#[test]
fn the_demo_repeats_for_ever() {
    let (demo, loop_frames) = (Sound::demo(), 8 * FRAME_HZ as u64);
    for frame in 0..100 {
        let change = demo.pressure(frame + 1000 * loop_frames, FRAME_HZ) - demo.pressure(frame, FRAME_HZ);
        assert!(change.abs() < 0.001 * REFERENCE_PEAK);
    }
}

#[test]
fn each_drum_loop_has_its_level_and_its_snare_and_first_kick_on_the_beat() {
    for style in DrumStyle::ALL {
        let drums = Sound::drum_loop(100.0, style, 2.5, 80.0);
        assert!((level_db(&drums, 0.0..2.5) - 80.0).abs() < 0.2, "{style:?}");
        for beat in [0.6, 1.8, 2.4] {
            let rise = level_db(&drums, beat..beat + 0.01) - level_db(&drums, beat - 0.011..beat - 0.001);
            assert!(rise > 6.0, "{style:?} at {beat} s: {rise} dB");
        }
    }
}
