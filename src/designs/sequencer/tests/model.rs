//! The model against expected traces, and against figures worked out by hand.

use super::support::*;
use crate::designs::sequencer::isa::HOUR_US;
use crate::designs::sequencer::pattern::lint::lint;
use crate::designs::sequencer::pattern::{self, gallery};
use crate::designs::sequencer::strings::{Shape, Strings};
use crate::led::color::Rgb;
use crate::led::shown::Shown;
use crate::sim::stimulus::{Action, ButtonId};
use crate::sim::trace::TraceWriter;
use std::path::Path;

fn lit(picture: &[Shown]) -> Vec<usize> {
    (0..picture.len()).filter(|&led| picture[led].rgb() != Rgb::BLACK).collect()
}

fn pictures(design: &str, settings: &str, glow: &str, end_us: u64) -> Vec<(u64, Vec<usize>)> {
    let recording = modelled(&playing(design, settings, &[glow]), &[], end_us);
    recording.pictures[1..].iter().map(|(time_us, picture)| (*time_us, lit(picture))).collect()
}

#[test]
fn gives_each_picture_of_the_expected_traces() {
    let mut played = 0;
    for design in ["ring", "star"] {
        for file in Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/conformance").join(design).read_dir().unwrap() {
            let path = file.unwrap().path();
            if path.extension().unwrap() == "mem" {
                let mut hardware = hardware(design, "");
                let design = sequencer_mut(&mut hardware);
                design.sets[0] = pattern::read(&path, None, &Default::default()).unwrap().words;
                let mut trace = TraceWriter::new(Vec::new(), design.strings.leds);
                modelled(&hardware, &[], 3_000_000)
                    .pictures
                    .iter()
                    .for_each(|(time_us, picture)| trace.frame(*time_us, picture).unwrap());
                let trace = String::from_utf8(trace.finish(3_000_000).unwrap()).unwrap();
                let expected = std::fs::read_to_string(path.with_extension("trace")).unwrap();
                assert_eq!(trace.lines().count(), expected.lines().count(), "{path:?}");
                for lines in trace.lines().zip(expected.lines()).filter(|(line, wanted)| line != wanted) {
                    let [(time, changes), (due, wanted)] = [lines.0, lines.1].map(|line| line.split_once(' ').unwrap());
                    assert_eq!(changes, wanted, "{path:?}");
                    assert!(time.parse::<u64>().unwrap().abs_diff(due.parse().unwrap()) < 1000, "{path:?}");
                }
                played += 1;
            }
        }
    }
    assert_eq!(played, 21);
}

#[test]
fn a_fill_is_one_frame_and_wraps_with_the_chase() {
    assert_eq!(
        pictures("ring", "", "chase down 2; led 0..3 red", 99 * MS),
        [(25 * 809 + 20 + 809, vec![0, 1, 22, 23])]
    );
}

#[test]
fn held_writes_appear_at_the_show() {
    let shown = pictures("ring", "", "hold; led 1 red; wait 51ms; blackout; led 2 red; led 5 red; show", 99 * MS);
    assert_eq!(shown, [(25 * 809 + 6 * 10 + 51_200 + 1070, vec![2, 5])]);
}

#[test]
fn only_a_long_string_reads_the_high_address_bits() {
    let glow = "led 200 red; led 130 random; chase up 100; led 0 red";
    assert_eq!(pictures("ring", "leds = 256", glow, 3000 * MS).pop().unwrap().1, [100, 130, 200]);
    assert_eq!(pictures("ring", "leds = 64", glow, 3000 * MS).pop().unwrap().1, [2, 8, 36]);
}

#[test]
fn anywhere_covers_a_long_string_evenly() {
    for leds in [65, 144, 200, 256] {
        let glow = "forever { led anywhere random; led all off }";
        let mut hits = vec![0; leds];
        let shown = pictures("ring", &format!("leds = {leds}"), glow, 40_000 * MS);
        shown.iter().flat_map(|(_, lit)| lit).take(2047).for_each(|&led| hits[led] += 1);
        assert!(hits.iter().all(|&count| (2047 / leds - 1..=2047 / leds + 1).contains(&count)), "{leds}: {hits:?}");
    }
}

#[test]
fn rotation_sides_and_cap_shape_the_picture() {
    let hardware =
        playing("ring", "leds = 5; rotation = 4; double_sided = true; brightness_cap = 32", &["led 2 white"]);
    let picture = modelled(&hardware, &[], 9 * MS).pictures.pop().unwrap().1;
    assert_eq!((lit(&picture), picture[1].rgb()), (vec![1, 6], Rgb([30; 3])));
}

#[test]
fn the_brightness_button_halves_quarters_and_doubles() {
    let presses = [1, 2, 3, 4].map(|press| at(press * 200 * MS, Action::Press(ButtonId::Brightness)));
    let recording = modelled(&playing("ring", "", &["forever { led 0 #100 at 160; wait 10ms }"]), &presses, 999 * MS);
    assert_eq!(
        recording.pictures.iter().map(|(_, picture)| picture[0].rgb().0[0]).collect::<Vec<_>>(),
        [0, 10, 5, 2, 15, 10]
    );
}

#[test]
fn the_timer_waits_then_alternates() {
    let shown = pictures("ring", "", "timer on 2h off 3h after 1h; led 0 red", 7 * HOUR_US);
    let minutes: Vec<(u64, usize)> = shown.iter().map(|(time_us, lit)| (time_us / 60_000_000, lit.len())).collect();
    assert_eq!(minutes, [(60, 1), (180, 0), (360, 1)]);
}

#[test]
fn every_show_is_free_of_warnings_and_the_defaults_fit_every_size() {
    assert!(gallery::SHOWS.len() >= 12);
    for (name, text) in gallery::SHOWS {
        let mut show = pattern::parse(&format!("{name}.glow"), text.as_bytes(), None).unwrap();
        let strings = Strings::standard(show.shape());
        lint(&mut show, &strings);
        assert_eq!(show.report.to_string(), "");
        assert!(pattern::measure::measure(&show.words, &strings, 0).peak_ma <= 500, "{name}");
    }
    for (shape, count) in [(Shape::Ring, 1), (Shape::Star, 1), (Shape::Star, 12)] {
        for (leds, set) in (1..=256).flat_map(|leds| (0..4).map(move |set| (leds, set))) {
            gallery::default_set(&Strings { leds, count, ..Strings::standard(shape) }, set)
                .unwrap_or_else(|report| panic!("{leds}: {report}"));
        }
    }
}
