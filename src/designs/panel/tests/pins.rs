//! The panel, judged by the light of each LED.

use super::sand::scattered;
use crate::board::clock::ClockRate;
use crate::designs::Hardware;
use crate::designs::panel::model::pull;
use crate::designs::panel::model::sand::Sand;
use crate::designs::panel::rig::PanelRig;
use crate::designs::panel::scene::{Kind, Scene};
use crate::designs::panel::settings::Panel;
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::lis3dh::Force;
use crate::sim::tilt::{Tilt, sensor_reading};
use crate::tests::support::*;
use rand::Rng;

pub type Levels = Vec<[u16; 3]>;

pub fn panel(settings: &str, scenes: &[Scene]) -> (Hardware, Panel) {
    let mut hardware = hardware("panel", settings);
    let design: &mut Panel = design_mut(&mut hardware);
    if !scenes.is_empty() {
        design.scenes = scenes.to_vec();
    }
    let design = design.clone();
    (hardware, design)
}

pub fn panel_rig((hardware, design): &(Hardware, Panel), hz: f64, on: On, force: Option<Force>) -> PanelRig {
    let content = hardware.flash_content().unwrap().unwrap_or_default();
    PanelRig::new(design, bench(hardware, ClockRate::exactly(hz), on), FlashModel::with_content(&content), force)
}

fn next(rig: &mut PanelRig, hz: f64) -> Levels {
    let limit_us = rig.bench.now_ns() / 1000 + (3e11 / hz) as u64;
    rig.refresh(limit_us).unwrap().expect("the scan has stopped").levels(rig.unit_ns)
}

pub fn levels(scene: &Scene) -> Levels {
    scene.pixels.iter().map(|pixel| pixel.1).collect()
}

fn noise(width: usize) -> Scene {
    let mut random = random(4);
    Scene {
        width,
        pixels: (0..width * 32).map(|_| (Kind::Fixed, [(); 3].map(|()| random.gen_range(0..1024)))).collect(),
    }
}

#[test]
fn each_leds_light_is_exactly_its_level() {
    for (width, settings) in [(32, ""), (64, "width = 64; fm6126a = true"), (32, "fm6126a = true")] {
        let mut rig = panel_rig(&panel(settings, &[noise(width)]), 24e6, On::Rust, None);
        assert!([(); 2].iter().all(|()| next(&mut rig, 24e6) == levels(&noise(width))), "{settings}");
    }
}

#[test]
fn the_shortest_pulse_sets_the_pace_and_the_light() {
    for (settings, max_ns, min_lit) in [("shortest_pulse_ns = 42", 970_000, 72), ("", 2_400_000, 88)] {
        let mut rig = panel_rig(&panel(&format!("mode = 'host'; {settings}"), &[]), 24e6, On::Rust, None);
        let [first, second] = [(); 2].map(|()| rig.refresh(9 * MS).unwrap().unwrap());
        let period_ns = second.end_ns - first.end_ns;
        assert!(period_ns < max_ns && second.lit_ns * 100 > min_lit * period_ns, "{period_ns} {}", second.lit_ns);
    }
}

#[test]
fn an_fm6126a_stays_dark_without_its_set_up() {
    let (hardware, design) = panel("", &[]);
    let mut rig = panel_rig(&(hardware, Panel { fm6126a: true, ..design }), 24e6, On::Rust, None);
    assert!(next(&mut rig, 24e6).iter().all(|led| *led == [0; 3]));
}

/// A clock so slow that the sand steps after every refresh.
pub const SLOW_HZ: f64 = 2e6;

/// Checks that each refresh is the model's next step.
fn follows_the_model(rig: &mut PanelRig, sand: &mut Sand, tilt: Option<Tilt>, steps: usize) {
    for step in 0..steps {
        assert!(next(rig, SLOW_HZ) == levels(&sand.scene), "step {step}");
        sand.step(tilt.map_or(sand.turning_pull(), pull));
    }
}

fn tilted(settings: &str, reading: [f64; 3], tilt: Tilt, on: On, steps: usize) {
    let scene = scattered(3, 32, 40, 90);
    let panel = panel(settings, std::slice::from_ref(&scene));
    assert!(
        sensor_reading(tilt, panel.1.right_axis, panel.1.up_axis)
            .iter()
            .zip(reading)
            .all(|(a, b)| (a - b).abs() < 0.01)
    );
    let mut rig = panel_rig(&panel, SLOW_HZ, on, Some(Box::new(move |_| reading)));
    follows_the_model(&mut rig, &mut Sand::new(scene), Some(tilt), steps);
}

#[test]
fn the_sand_follows_the_sensor_however_it_is_mounted() {
    tilted("", [-0.28, 0.96, 0.0], [0.28, 0.96], On::Rust, 7);
    tilted("right_axis = '-z'; up_axis = '-x'", [-0.28, 0.0, -0.96], [-0.96, 0.28], On::Rust, 7);
}

#[test]
fn with_no_picture_in_the_flash_it_makes_its_own_sand() {
    let (hardware, design) = panel("", &[]);
    let mut rig = PanelRig::new(
        &design,
        bench(&hardware, ClockRate::exactly(SLOW_HZ), On::Rust),
        FlashModel::new(Vec::new()),
        None,
    );
    let first = next(&mut rig, SLOW_HZ);
    assert!(first.iter().enumerate().all(|(index, led)| (*led != [0; 3]) == (index < 256)));
    let pixels = first.iter().map(|&led| (if led == [0; 3] { Kind::Empty } else { Kind::Grain }, led)).collect();
    let mut sand = Sand::new(Scene { width: 32, pixels });
    sand.step(sand.turning_pull());
    follows_the_model(&mut rig, &mut sand, None, 6);
}

/// `steps` are those of the sand that each picture is watched for, before the button is pressed.
fn steps_through_the_pictures(on: On, steps: &[usize]) {
    let scenes = [scattered(5, 32, 9, 20), scattered(6, 32, 30, 8)];
    let mut rig = panel_rig(&panel("", &scenes), SLOW_HZ, on, None);
    for (scene, &steps) in scenes.iter().cycle().zip(steps) {
        follows_the_model(&mut rig, &mut Sand::new(scene.clone()), None, steps);
        // The press comes inside a refresh, which ends untouched.
        rig.bench.press(rig.bench.now_ns() + 2_000_000, "button_pattern_n");
        next(&mut rig, SLOW_HZ);
    }
}

#[test]
#[ignore = "needs Verilator"]
fn the_button_steps_through_the_pictures_and_round_again() {
    // The button needs 17 steps between two presses.
    steps_through_the_pictures(On::Collisions, &[4, 17, 2]);
}

#[test]
#[ignore = "needs Verilator"]
fn with_no_sensor_gravity_turns_all_the_way_round() {
    let panel = panel("", &[]);
    let mut sand = Sand::new(panel.1.scenes[0].clone());
    assert_eq!(sand.grains.len(), 256);
    follows_the_model(&mut panel_rig(&panel, SLOW_HZ, On::Verilog, None), &mut sand, None, 1100);
}

#[test]
#[ignore = "needs Verilator"]
fn an_fm6126a_that_is_switched_on_late_lights_within_a_second() {
    let mut rig = panel_rig(&panel("fm6126a = true", &[noise(32)]), SLOW_HZ, On::Verilog, None);
    next(&mut rig, SLOW_HZ);
    rig.panel.lose_power();
    assert_eq!((0..1030).position(|_| next(&mut rig, SLOW_HZ) == levels(&noise(32))), Some(1023));
}

fn hosted(on: On) {
    let mut rig = panel_rig(&panel("mode = 'host'; brightness = 128", &[]), 24e6, on, None);
    let mut random = random(8);
    let pictures: [Vec<[bool; 3]>; 3] = [(); 3].map(|()| (0..1024).map(|_| random.r#gen()).collect());
    let lit = |picture: &Vec<[bool; 3]>| -> Levels {
        picture.iter().map(|pixel| pixel.map(|on| u16::from(on) * 513)).collect()
    };
    let mut at_us = 0;
    for (number, row) in pictures.iter().flat_map(|picture| (0..).zip(picture.chunks(32))) {
        rig.send_row(at_us, number, row);
        at_us += 112;
    }
    // A row that the panel lacks is ignored.
    rig.send_row(at_us, 32 + 31, &[[true; 3]; 32]);
    let mut shown: Vec<Levels> = (0..14).map(|_| next(&mut rig, 24e6)).collect();
    shown.dedup();
    assert!(shown[1..] == pictures.each_ref().map(lit), "each picture appears whole, and nothing between");
}

#[test]
fn host_mode_shows_whole_pictures_of_108_bit_rows() {
    hosted(On::Rust);
}

#[test]
fn a_lone_row_from_the_host_appears_after_a_pause() {
    let mut rig = panel_rig(&panel("mode = 'host'", &[]), 6e6, On::Rust, None);
    rig.send_row(0, 17, &[[true, false, true]; 32]);
    // A clock that comes after `ready` has fallen is for some other chip.
    let sck = rig.bench.pins.pin("spi_sck");
    rig.bench.schedule(109_200, sck, true);
    rig.bench.schedule(109_700, sck, false);
    let shown = (0..7).map(|_| next(&mut rig, 6e6)).last().unwrap();
    assert!(
        shown.iter().enumerate().all(|(index, led)| *led == if index / 32 == 17 { [1023, 0, 1023] } else { [0; 3] })
    );
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree() {
    tilted("fm6126a = true", [0.28, -0.96, 0.0], [-0.28, -0.96], On::Lockstep, 20);
    steps_through_the_pictures(On::Lockstep, &[4, 2]);
    hosted(On::Lockstep);
    let mut rig = panel_rig(&panel("width = 64", &[]), 24e6, On::Lockstep, None);
    assert!((0..8).map(|_| next(&mut rig, 24e6)).all(|shown| shown.iter().filter(|led| **led != [0; 3]).count() > 256));
}

#[test]
fn the_default_pins_are_the_documented_ones() {
    assert_eq!(
        pins(&hardware("panel", "")),
        "clock 20; rgb_top 13 21 12; rgb_bottom 11 18 19; row 9 6 44 4; panel_clock 3; latch 48; blank 45; \
         button_pattern_n 2; sensor_sck 23; sensor_mosi 25; \
         sensor_miso 26; sensor_cs_n 27; flash_sck 15; flash_mosi 14; flash_miso 17; flash_cs_n 16"
    );
    assert_eq!(
        pins(&hardware("panel", "board = 'alchitry-cu'")),
        "clock P7; rgb_top A5 A3 A2; rgb_bottom A9 A8 A6; row A11 A12 A14 A15; panel_clock A17; latch A18; \
         blank A20; button_pattern_n A49; sensor_sck A40; sensor_mosi A42; \
         sensor_miso A43; sensor_cs_n A45; flash_sck P12; flash_mosi M11; flash_miso P11; flash_cs_n P13"
    );
}
