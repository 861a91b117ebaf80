//! The wand running free, judged at its pins.

use crate::board::clock::ClockRate;
use crate::designs::Hardware;
use crate::designs::wand::model::SineShow;
use crate::designs::wand::rig::{WandRig, steady_swing};
use crate::designs::wand::settings::Wand;
use crate::led::color::Rgb;
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::lis3dh::Force;
use crate::tests::support::*;
use rand::Rng;

pub fn wand_mut(hardware: &mut Hardware) -> &mut Wand {
    design_mut(hardware)
}

pub fn wand_rig(hardware: &Hardware, hz: f64, on: On, force: Option<Force>) -> WandRig {
    rig_with_flash(hardware, hz, on, force, &hardware.flash_content().unwrap().unwrap())
}

fn rig_with_flash(hardware: &Hardware, hz: f64, on: On, force: Option<Force>, content: &[u8]) -> WandRig {
    WandRig::new(
        design(hardware),
        bench(hardware, ClockRate::exactly(hz), on),
        FlashModel::with_content(content),
        force,
    )
}

pub fn columns(rig: &mut WandRig, until_us: u64) -> Vec<(u64, Vec<Rgb>)> {
    collect(|sink| rig.play(until_us, sink))
}

/// Presses the button, and gives the columns that follow once the last show's are out.
fn after_a_press(rig: &mut WandRig, at_us: u64, for_us: u64) -> Vec<Vec<Rgb>> {
    columns(rig, at_us);
    rig.bench.press(at_us * 1000, "button_pattern_n");
    columns(rig, at_us + for_us).into_iter().map(|(_, column)| column).collect()
}

pub fn with_noise(settings: &str, widths: &[usize]) -> Hardware {
    let mut hardware = hardware("wand", settings);
    let (design, mut random) = (wand_mut(&mut hardware), random(5));
    design.pictures =
        widths.iter().map(|width| (0..width * design.leds).map(|_| Rgb(random.r#gen())).collect()).collect();
    hardware
}

pub fn is_sine(columns: &[Vec<Rgb>]) -> bool {
    columns.len() > 2 && columns[2..].iter().all(|column| column.contains(&Rgb([255; 3])))
}

/// Whether the picture goes round twice, from its first column, after at most two of another show.
fn is_picture(columns: &[Vec<Rgb>], picture: &[Rgb]) -> bool {
    (0..3).any(|leftovers| columns[leftovers..].concat().starts_with(&picture.repeat(2)))
}

#[test]
fn the_sine_wave_plays_at_power_up_as_the_model_draws_it() {
    for (settings, brightness, hz, count) in [
        ("leds = 25; order = 'gbr'; column_rate = 12000", 255, 24e6, 140),
        ("leds = 3; brightness = 77; column_rate = 20000", 77, 7.7e6, 3100),
    ] {
        let hardware = hardware("wand", settings);
        let shown = columns(&mut wand_rig(&hardware, hz, On::Rust, None), if count > 1000 { 158 } else { 13 } * MS);
        let mut model = SineShow::new(shown[0].1.len(), brightness);
        assert!(shown.len() > count);
        for (index, (_, column)) in shown.iter().enumerate() {
            assert_eq!(*column, model.column(index % 256), "column {index}");
        }
    }
}

#[test]
fn the_button_steps_through_the_pictures_and_back_to_the_sine() {
    let mut hardware = with_noise("leds = 4; chip = 'sk9822'", &[5, 1]);
    let mut rig = wand_rig(&hardware, 0.8e6, On::Rust, None);
    for (press, picture) in (0..).zip(&wand_mut(&mut hardware).pictures) {
        assert!(is_picture(&after_a_press(&mut rig, (2 + 190 * press) * MS, 16 * MS), picture));
    }
    assert!(is_sine(&after_a_press(&mut rig, 382 * MS, 9 * MS)));
}

#[test]
fn blank_or_foreign_flash_gives_the_sine() {
    let foreign = |settings: &str| hardware("wand", settings).flash_content().unwrap().unwrap();
    for content in [
        Vec::new(),
        vec![0; 64],
        foreign("leds = 5"),
        foreign("leds = 4; order = 'rgb'"),
        hardware("panel", "").flash_content().unwrap().unwrap(),
    ] {
        let mut rig = rig_with_flash(&hardware("wand", "leds = 4"), 0.8e6, On::Rust, None, &content);
        assert!(is_sine(&after_a_press(&mut rig, 3 * MS, 9 * MS)));
    }
}

#[test]
fn columns_come_at_the_set_rate_with_no_gap_between_bits() {
    for (settings, period_ns, bit_ns) in [
        ("leds = 9; column_rate = 5000", 200_000, 83.3),
        ("leds = 2; led_clock_khz = 5000; column_rate = 8000", 125_000, 250.0),
    ] {
        let mut bench = bench(&hardware("wand", settings), ClockRate::exactly(24e6), On::Rust);
        let (clock, mut was_high, mut rises) = (bench.pins.pin("led_clock"), false, Vec::new());
        while bench.next_change(1_000_000).unwrap() {
            if bench.is_high(clock) && !was_high {
                rises.push(bench.now_ns());
            }
            was_high = bench.is_high(clock);
        }
        let bursts: Vec<&[u64]> = rises.chunk_by(|a, b| ((b - a) as f64 - bit_ns).abs() < 2.0).collect();
        assert_eq!(bursts[0].len(), if bit_ns < 99.0 { 32 * 12 } else { 32 * 5 });
        assert_eq!(bursts[2][0] - bursts[1][0], period_ns);
    }
}

#[test]
fn at_the_top_rate_columns_from_the_flash_follow_without_a_pause() {
    let mut hardware = with_noise("leds = 144; column_rate = 2516", &[3]);
    let mut rig = wand_rig(&hardware, 24e6, On::Rust, None);
    rig.bench.press(0, "button_pattern_n");
    let shown = columns(&mut rig, 4500);
    assert!(is_picture(
        &shown.iter().map(|(_, column)| column.clone()).collect::<Vec<_>>(),
        &wand_mut(&mut hardware).pictures[0]
    ));
    assert!(shown[2..].windows(2).all(|pair| pair[1].0 - pair[0].0 <= 398));
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree_in_each_timing() {
    for (timing, end_ms) in [("free", 210), ("trigger", 100), ("swing", 700)] {
        let hardware = with_noise(&format!("leds = 2; timing = '{timing}'"), &[40, 300]);
        let mut rig =
            wand_rig(&hardware, 0.8e6, On::Lockstep, Some(steady_swing(crate::blocks::sensor::axis::Axis::X, 3.0)));
        rig.spin(60.0, end_ms * MS);
        [10_000_000, 200_000_000].into_iter().for_each(|at_ns| rig.bench.press(at_ns, "button_pattern_n"));
        let shown = columns(&mut rig, end_ms * MS);
        assert!(
            shown.len() > 50 && shown.iter().any(|(_, column)| *column == [Rgb::BLACK; 2]) == (timing != "free"),
            "{timing}"
        );
    }
    assert!(columns(&mut wand_rig(&hardware("wand", ""), 24e6, On::Lockstep, None), 4 * MS).len() > 2);
}

#[test]
fn the_default_pins_are_the_documented_ones() {
    assert_eq!(
        pins(&hardware("wand", "")),
        "clock 20; led_clock 18; led_data 19; button_pattern_n 11; trigger_n 9; sensor_sck 23; sensor_mosi 25; \
         sensor_miso 26; sensor_cs_n 27; flash_sck 15; flash_mosi 14; flash_miso 17; flash_cs_n 16"
    );
    assert_eq!(
        pins(&hardware("wand", "board = 'alchitry-cu'")),
        "clock P7; led_clock A2; led_data A3; button_pattern_n A49; trigger_n A48; sensor_sck A40; sensor_mosi A42; \
         sensor_miso A43; sensor_cs_n A45; flash_sck P12; flash_mosi M11; flash_miso P11; flash_cs_n P13"
    );
}
