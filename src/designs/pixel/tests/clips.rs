//! Pictures, text and sequences.

use super::support::*;
use crate::designs::Hardware;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::clip::fseq::Sequence;
use crate::designs::pixel::show::format::Record;
use crate::led::color::Rgb;
use image::codecs::gif::GifEncoder;
use image::{Delay, Frame, Rgba, RgbaImage};
use proptest::prelude::*;
use rand::Rng;
use std::io::Write;
use std::ops::ControlFlow;

const PLAIN: &str = "dither = false; current_limit_ma = 0";

fn project(settings: &str, file: &[u8]) -> anyhow::Result<Hardware> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("clip"), file).unwrap();
    Ok(project_in(folder.path(), &format!("design = 'pixel';{settings}").replace(';', "\n"))?.hardware)
}

fn modelled(hardware: &Hardware, end_ms: u64) -> Frames {
    changes(collect(|sink| hardware.design.play_model(hardware.rate(), &lasting(end_ms * MS), sink)))
}

/// A zstd frame of one block that is stored as it is.
fn zstd(bytes: &[u8]) -> Vec<u8> {
    [&[0x28, 0xB5, 0x2F, 0xFD, 0, 0x38], &((bytes.len() as u32) << 3 | 1).to_le_bytes()[..3], bytes].concat()
}

fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Of 25 ms a frame. If it is compressed, two frames make a block, and an empty entry follows theirs.
fn fseq(version: u8, compression: u8, ranges: &[(u32, u32)], frames: &[Vec<u8>]) -> Vec<u8> {
    let pack = [<[u8]>::to_vec, zstd, zlib][usize::from(compression)];
    let blocks: Vec<Vec<u8>> = frames.chunks(2).map(|pair| pack(&pair.concat())).collect();
    let listed = if compression == 0 { 0 } else { blocks.len() + 1 };
    let mut lists: Vec<u8> = Vec::new();
    for index in 0..listed {
        lists.extend(
            blocks
                .get(index)
                .map_or([0; 2], |block| [2 * index as u32, block.len() as u32])
                .map(u32::to_le_bytes)
                .concat(),
        );
    }
    lists.extend(
        ranges.iter().flat_map(|&(start, count)| [start, count]).flat_map(|number| number.to_le_bytes()[..3].to_vec()),
    );
    let (fixed, credit) = (if version == 1 { 28 } else { 32 }, b"\x08\0spown\0");
    let mut file =
        [b"PSEQ", &((fixed + lists.len() + credit.len()) as u16).to_le_bytes()[..], &[0, version, 0, 0]].concat();
    file.extend([frames[0].len() as u32, frames.len() as u32].map(u32::to_le_bytes).concat());
    file.extend([25, 0, (listed >> 8 << 4) as u8 | compression, listed as u8, ranges.len() as u8]);
    file.resize(fixed, 0);
    [file, lists, credit.to_vec(), blocks.concat()].concat()
}

/// With runs of one colour here and there.
fn noise(frames: usize, channels: usize) -> Vec<Vec<u8>> {
    let mut random = random(frames as u64);
    let mut byte =
        |frame: usize, channel: usize| if (channel / 12 + frame).is_multiple_of(5) { 200 } else { random.r#gen() };
    (0..frames).map(|frame| (0..channels).map(|channel| byte(frame, channel)).collect()).collect()
}

fn played(file: &[u8], wanted: std::ops::Range<usize>) -> anyhow::Result<Vec<Vec<u8>>> {
    let mut frames = Vec::new();
    Sequence::parse("a.fseq".into(), file.to_vec())?.play(&wanted, &mut |frame| {
        frames.push(frame.to_vec());
        ControlFlow::Continue(())
    })?;
    Ok(frames)
}

fn colors(bytes: &[u8]) -> Vec<Rgb> {
    bytes.as_chunks().0.iter().copied().map(Rgb).collect()
}

#[test]
fn every_form_of_fseq_gives_the_same_channels() {
    for (version, compression, count) in [(1, 0, 5), (2, 0, 5), (2, 1, 5), (2, 2, 5), (2, 1, 700)] {
        let frames = noise(count, 30);
        let wanted: Vec<Vec<u8>> = frames.iter().map(|frame| [&frame[21..], &[0; 3]].concat()).collect();
        assert_eq!(played(&fseq(version, compression, &[], &frames), 21..33).unwrap(), wanted);
    }
    let sparse = fseq(2, 2, &[(100, 2), (7, 3), (104, 1)], &[vec![1, 2, 3, 4, 5, 6]]);
    assert_eq!(played(&sparse, 101..106).unwrap(), [[2, 0, 0, 6, 0]]);
    assert_eq!(played(&sparse, 6..9).unwrap(), [[0, 3, 4]]);
}

#[test]
fn a_sequence_that_is_cut_anywhere_or_claims_too_much_is_refused() {
    for (version, compression) in [(1, 0), (2, 0), (2, 1), (2, 2)] {
        let file = fseq(version, compression, &[], &noise(3, 9));
        assert!(
            (0..file.len())
                .all(|length| played(&file[..length], 0..9).is_err_and(|error| error.to_string().contains("a.fseq")))
        );
        for (place, cause) in [(10..14, "too much"), (14..18, "too much"), (14..15, "it")] {
            let mut oversized = file.clone();
            oversized[place].fill(0xFF);
            assert!(played(&oversized, 0..9).unwrap_err().to_string().contains(cause));
        }
    }
}

proptest! {
    #![proptest_config(cases(2000))]

    #[test]
    fn no_change_to_a_sequence_upsets_the_reader(compression in 0..3_u8, edits in prop::collection::vec((0..110_usize, any::<u8>()), 1..4)) {
        let mut file = fseq(2, compression, &[(3, 12), (40, 9)], &noise(4, 21));
        edits.into_iter().for_each(|(place, byte)| file[place] = byte);
        match played(&file, 0..60) {
            Ok(frames) => prop_assert!(frames.iter().all(|frame| frame.len() == 60)),
            Err(error) => prop_assert!(error.to_string().contains("a.fseq")),
        }
    }
}

#[test]
#[ignore = "needs Verilator"]
fn a_sequence_reaches_the_pins_byte_for_byte_at_its_own_pace_and_loops() {
    let frames = noise(4, 6 + 3 * 150);
    let show = "show = { sequence = 'clip', first_channel = 7 }";
    let hardware = project(&format!("leds = 150; {PLAIN}; {show}"), &fseq(2, 1, &[], &frames)).unwrap();
    let shown = changes(on_verilog(&hardware, 150 * MS));
    assert_eq!(shown.len(), 6);
    for (number, (time_us, picture)) in shown.iter().enumerate() {
        assert_eq!(*picture, colors(&frames[number % 4][6..]));
        assert!((time_us - shown[0].0).abs_diff(25 * MS * number as u64) < 100, "frame {number}");
    }
    // With dither, the refresh that has a frame depends on the very cycle in which it is whole.
    on_verilog(&project(&format!("leds = 9; fps = 1000; {show}"), &fseq(1, 0, &[], &frames)).unwrap(), 120 * MS);
}

#[test]
fn a_clip_keeps_its_pace_on_leds_that_cannot() {
    let frames: Vec<Vec<u8>> = (1..=200).map(|frame| vec![frame; 3 * 2000]).collect();
    let hardware =
        project(&format!("leds = 2000; {PLAIN}; show = {{ sequence = 'clip' }}"), &fseq(1, 0, &[], &frames)).unwrap();
    let (time_us, picture) = modelled(&hardware, 4000).pop().unwrap();
    assert!((4..=6).contains(&(time_us / (25 * MS) - u64::from(picture[1999].0[0]) + 1)), "{time_us}: {}", picture[0]);
}

fn gif(pictures: &[(u32, [[u8; 3]; 4])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let frame = |&(delay_ms, corners): &(u32, [[u8; 3]; 4])| {
        let corner = |x: u32, y: u32| corners[(y / 8 * 2 + x / 8) as usize];
        let image = RgbaImage::from_fn(16, 16, |x, y| Rgba([corner(x, y)[0], corner(x, y)[1], corner(x, y)[2], 255]));
        Frame::from_parts(image, 0, 0, Delay::from_numer_denom_ms(delay_ms, 1))
    };
    GifEncoder::new(&mut bytes).encode_frames(pictures.iter().map(frame)).unwrap();
    bytes
}

const CORNERS: [[u8; 3]; 4] = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [128, 128, 128]];

#[test]
fn an_animation_is_sampled_at_each_leds_place_and_keeps_each_frames_time() {
    let file = gif(&[(30, CORNERS), (70, [[255; 3]; 4]), (40_000, [[0, 9, 200]; 4])]);
    let [red, green, blue, grey] = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [56; 3]].map(Rgb);
    let cases = [
        ("leds = 4; width = 2; serpentine = true", vec![red, green, grey, blue]),
        ("leds = 4", vec![blue, blue, grey, grey]),
        ("leds = 8; layout = 'cube'", [red, green, blue, grey].repeat(2)),
    ];
    for (layout, wanted) in cases {
        let shown =
            modelled(&project(&format!("{layout}; {PLAIN}; show = {{ image = 'clip' }}"), &file).unwrap(), 40_150);
        assert_eq!(shown[0].1, wanted);
        assert!(shown.iter().map(|(time_us, _)| (time_us - shown[0].0 + 500) / MS).eq([0, 30, 100, 40_100, 40_130]));
    }
}

#[test]
fn text_scrolls_to_the_left_a_column_at_a_time_and_comes_back() {
    let show = "show = { text = 'L-', controls = { color = [0, 1, 1] } }";
    let shown = modelled(&hardware("pixel", &format!("leds = 80; width = 10; {PLAIN}; {show}")), 2500);
    let drawn = |picture: &[Rgb]| -> Vec<String> {
        picture
            .chunks(10)
            .map(|row| row.iter().map(|led| if *led == Rgb([255, 0, 0]) { '#' } else { '.' }).collect())
            .collect()
    };
    insta::assert_snapshot!(drawn(&shown[0].1).join("\n"));
    assert!(
        shown.windows(2).all(|pair| drawn(&pair[0].1)
            .iter()
            .zip(drawn(&pair[1].1))
            .all(|(before, after)| before[1..] == after[..9]))
    );
    assert!(shown[1..].iter().any(|(_, picture)| *picture == shown[0].1));
}

#[test]
fn what_does_not_fit_is_refused_with_the_seconds_that_do() {
    let (file, settings) =
        (fseq(1, 0, &[], &noise(420, 3 * 4096)), "leds = 4096; show = [{ effect = 'fire' }, { sequence = 'clip'");
    let said = project(&format!("{settings} }}]"), &file).unwrap_err().to_string();
    let fitting: f64 =
        said.split_once("flash: ").unwrap().1.split_once(" of its 10.5 seconds would").unwrap().0.parse().unwrap();
    let hardware = project(&format!("{settings}, seconds = {fitting} }}]"), &file).unwrap();
    assert!((4_100_000..=4 << 20).contains(&(ADDRESS + hardware.flash_content().unwrap().unwrap().len())));
    assert!(project(&format!("{settings}, seconds = {} }}]", fitting + 0.15), &file).is_err());
}

#[test]
#[ignore = "needs Verilator"]
fn a_damaged_clip_or_map_gives_the_dim_signal() {
    let clip = project("leds = 4; show = { image = 'clip' }", &gif(&[(100, CORNERS)])).unwrap();
    for hardware in [clip, hardware("pixel", "leds = 4; width = 2; show = { effect = 'plasma' }")] {
        let (content, bytes) = (hardware.flash_content().unwrap().unwrap(), design::<Pixel>(&hardware).data.len());
        assert!(
            [1, 5, 8, bytes - 3]
                .iter()
                .all(|place| only_signals(&hardware, &flipped(&content, Record::signpost().byte_count() + place)))
        );
    }
}
