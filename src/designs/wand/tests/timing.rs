//! The wand following a trigger or a swing, judged at its pins.

use super::free::{columns, wand_mut, wand_rig};
use crate::blocks::sensor::axis::Axis;
use crate::designs::Hardware;
use crate::designs::wand::rig::{WandRig, swing_reading};
use crate::led::color::Rgb;
use crate::sim::parts::lis3dh::{Force, Lis3dhModel};
use crate::sim::parts::spi::SpiTarget;
use crate::tests::support::*;
use rand::Rng;
use std::f64::consts::TAU;
use std::{cell::Cell, rc::Rc};

const WIDTH: usize = 100;

/// A wand that shows a picture whose columns carry their own numbers.
fn numbered(settings: &str, hz: f64, on: On, force: Option<Force>) -> WandRig {
    let mut hardware: Hardware = hardware("wand", &format!("leds = 1; {settings}"));
    wand_mut(&mut hardware).pictures = vec![(0..WIDTH).map(|column| Rgb([column as u8, 1, 1])).collect()];
    let mut rig = wand_rig(&hardware, hz, on, force);
    rig.bench.press(0, "button_pattern_n");
    rig
}

/// Each column's time in seconds, and its number; `None` for darkness.
fn numbers(rig: &mut WandRig, until_us: u64) -> Vec<(f64, Option<usize>)> {
    let number = |led: Rgb| (led != Rgb::BLACK).then_some(led.0[0].into());
    columns(rig, until_us).into_iter().map(|(time_us, column)| (time_us as f64 / 1e6, number(column[0]))).collect()
}

fn runs_free(shown: &[(f64, Option<usize>)]) -> bool {
    let follows = |pair: &[(f64, Option<usize>)]| {
        pair[1].1 == pair[0].1.map(|number| (number + 1) % WIDTH) && (pair[1].0 - pair[0].0 - 0.001).abs() < 1e-5
    };
    shown.len() > 20 && shown[3..].windows(2).all(follows)
}

#[test]
fn each_trigger_pulse_plays_the_picture_over_the_last_period() {
    let mut rig = numbered("timing = 'trigger'", 1e6, On::Rust, None);
    let pin = rig.bench.pins.pin("trigger_n");
    for at_ms in [30, 80, 160, 200] {
        // It bounces as it closes and as it opens.
        for (after_us, high) in [(0, false), (50, true), (90, false), (2000, true), (2100, false), (2200, true)] {
            rig.bench.schedule(1000 * (at_ms * MS + after_us), pin, high);
        }
    }
    assert!(runs_free(&numbers(&mut rig, 80 * MS)));
    let shown = numbers(&mut rig, 260 * MS);
    let showing = |ms: f64| shown.iter().rev().find(|(seconds, _)| seconds * 1e3 <= ms + 0.3).unwrap().1;
    // Turns of 50 ms and then 80 ms: the first ends early and goes dark, and the second is cut short.
    for (ms, column) in [
        (81.25, Some(2)),
        (105.25, Some(50)),
        (129.75, Some(99)),
        (135.0, None),
        (180.4, Some(25)),
        (199.6, Some(49)),
        (220.2, Some(50)),
        (245.0, None),
    ] {
        assert_eq!(showing(ms), column, "at {ms} ms");
    }
}

#[test]
fn with_no_sensor_or_no_movement_it_runs_free() {
    let mut noise = random(1);
    let still: Force = Box::new(move |_| [noise.gen_range(0.2..0.4), 0.9, 0.0]);
    for force in [None, Some(still)] {
        assert!(runs_free(&numbers(&mut numbered("timing = 'swing'", 0.8e6, On::Rust, force), 100 * MS)));
    }
}

/// A swing whose pace wanders by a tenth, about a middle that leans.
#[derive(Clone, Copy)]
struct Swinging {
    hertz: f64,
}

impl Swinging {
    fn angle(self, seconds: f64) -> f64 {
        let turns = self.hertz * seconds;
        0.2 + 0.5 * (TAU * turns + 0.6 * (TAU * turns / 6.0).sin()).sin()
    }

    /// Up to `until`, and then still.
    fn force(self, axis: Axis, until: f64) -> Force {
        let mut noise = random(7);
        Box::new(move |seconds| {
            let [before, now, after] = [-1e-4, 0.0, 1e-4].map(|step| self.angle((seconds + step).min(until)));
            let reading = swing_reading(axis, now, ((before + after - 2.0 * now) / 1e-8).clamp(-999.0, 999.0));
            reading.map(|g| g + noise.gen_range(-0.1..0.1))
        })
    }
}

/// Checks each whole stroke after the first few, and gives the furthest that the picture's centre
/// moved from one to the next, as a share of its width.
fn worst_shift(swing: Swinging, shown: &[(f64, Option<usize>)], min_strokes: usize) -> f64 {
    let strokes = shown
        .split(|(_, number)| number.is_none())
        .filter(|stroke| stroke.first().is_some_and(|first| first.0 * swing.hertz > 1.7));
    let mut places: Vec<(f64, f64)> = Vec::new();
    for stroke in strokes.filter(|stroke| stroke.last() != shown.last()) {
        let mut columns: Vec<(usize, f64)> =
            stroke.iter().map(|&(seconds, number)| (number.unwrap(), swing.angle(seconds))).collect();
        assert!(
            columns.is_sorted_by_key(|column| column.0) || columns.iter().rev().is_sorted_by_key(|column| column.0)
        );
        columns.sort_by_key(|column| column.0);
        let (first, last) = (columns[0], columns[columns.len() - 1]);
        assert!(first.0 < 8 && last.0 > WIDTH - 8 && columns.len() > WIDTH / 3, "{columns:?}");
        assert!(last.1 - first.1 > 0.5, "the picture is narrow or the wrong way round: {first:?} to {last:?}");
        let middle: Vec<&(usize, f64)> = columns.iter().filter(|column| (45..55).contains(&column.0)).collect();
        let per_column = (last.1 - first.1) / (last.0 - first.0) as f64;
        let centre = middle.iter().map(|(number, angle)| angle - (*number as f64 - 49.5) * per_column).sum::<f64>()
            / middle.len() as f64;
        places.push((centre, last.1 - first.1));
    }
    assert!(places.len() >= min_strokes, "only {} strokes were drawn", places.len());
    places.windows(2).map(|pair| (pair[1].0 - pair[0].0).abs() / pair[1].1).fold(0.0, f64::max)
}

#[test]
fn a_swing_keeps_the_picture_in_place() {
    let swing = Swinging { hertz: 2.5 };
    let mut rig = numbered(
        "timing = 'swing'; swing_axis = '-z'",
        0.8e6,
        On::Rust,
        Some(swing.force(Axis { index: 2, flipped: true }, 9.0)),
    );
    assert!(worst_shift(swing, &numbers(&mut rig, 1400 * MS), 3) < 0.03);
}

#[test]
#[ignore = "needs Verilator"]
fn swings_of_one_to_three_hertz_keep_the_picture_in_place_and_stopping_frees_it() {
    let mut worst = 0.0;
    for hertz in [1.0, 1.5, 2.0, 2.5, 3.0] {
        let (swing, until) = (Swinging { hertz }, 12.0 / hertz);
        let mut rig = numbered("timing = 'swing'", 1.6e6, On::Verilog, Some(swing.force(Axis::X, until)));
        let shift = worst_shift(swing, &numbers(&mut rig, (until * 1e6) as u64), 19);
        println!("{hertz} Hz: the centre moves {:.1} % of the width at most", 100.0 * shift);
        worst = shift.max(worst);
        numbers(&mut rig, (until * 1e6) as u64 + 1500 * MS);
        assert!(runs_free(&numbers(&mut rig, (until * 1e6) as u64 + 1550 * MS)));
    }
    assert!(worst < 0.03);
}

#[test]
#[ignore = "needs Verilator"]
fn when_the_trigger_stops_it_runs_free_again() {
    let mut rig = numbered("timing = 'trigger'", 0.8e6, On::Verilog, None);
    rig.spin(20.0, 120 * MS);
    assert_eq!(numbers(&mut rig, 2700 * MS).last().unwrap().1, None);
    assert!(runs_free(&numbers(&mut rig, 2800 * MS)));
}

#[test]
fn a_sensor_that_is_plugged_in_again_is_set_up_again() {
    let asked = Rc::new(Cell::new(false));
    let mut rig = numbered("timing = 'swing'", 0.8e6, On::Rust, None);
    for (from_ms, until_ms) in [(12, 18), (22, 28)] {
        numbers(&mut rig, from_ms * MS);
        while !rig.bench.is_high(rig.bench.pins.pin("sensor_cs_n")) {
            let soon_us = rig.bench.now_ns() / 1000 + 2;
            numbers(&mut rig, soon_us);
        }
        // The model fails if it is read before it has been set up.
        let flag = asked.clone();
        let force = Box::new(move |_| [f64::from(u8::from(flag.replace(true))); 3]);
        rig.sensor = Some(SpiTarget::new(Lis3dhModel::new(force), &rig.bench.pins));
        numbers(&mut rig, until_ms * MS);
        assert!(asked.take());
        rig.sensor = None;
        rig.bench.schedule(0, rig.bench.pins.pin("sensor_miso"), true);
    }
}

#[test]
#[ignore = "needs Verilator"]
fn the_sine_wave_is_the_same_way_round_in_both_directions() {
    let swing = Swinging { hertz: 2.0 };
    let mut rig =
        wand_rig(&hardware("wand", "leds = 8; timing = 'swing'"), 1.6e6, On::Verilog, Some(swing.force(Axis::X, 9.0)));
    columns(&mut rig, 900 * MS);
    let shown = columns(&mut rig, 2100 * MS);
    let strokes: Vec<&[(u64, Vec<Rgb>)]> =
        shown.split(|(_, column)| column[0] == Rgb::BLACK).filter(|stroke| !stroke.is_empty()).collect();
    assert!(strokes.len() >= 5);
    for stroke in &strokes[1..strokes.len() - 1] {
        let leftmost = |led: usize| {
            let white = stroke.iter().filter(|(_, column)| column[led] == Rgb([255; 3]));
            white.map(|(time_us, _)| swing.angle(*time_us as f64 / 1e6)).fold(f64::MAX, f64::min)
        };
        assert!(leftmost(6) < leftmost(1), "the wave rises first");
    }
}
