//! The projects in the manual.

use super::script::*;
use super::support::*;
use crate::designs::pixel::model::board::Board;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::controls::hsv;
use crate::designs::{Hardware, Language};
use crate::led::color::Rgb;
use crate::led::shown::Shown;
use std::path::{Path, PathBuf};

fn recipes() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("patterns/recipes")
}

/// Loads a recipe's file as if it lay in a folder, once it is found to be on its page and to have no warning.
fn recipe_in(folder: &Path, name: &str, page: &str) -> Hardware {
    let text = std::fs::read_to_string(recipes().join(format!("{name}.toml"))).unwrap();
    assert!(page.contains(text.as_str()), "the manual differs from {name}.toml");
    let project = project_in(folder, &text).unwrap_or_else(|error| panic!("{name}: {error}"));
    let reports = design::<Pixel>(&project.hardware).check_layered().into_iter().flat_map(|(reports, _)| reports);
    assert_eq!(reports.chain([project.warnings]).map(|report| report.to_string()).collect::<String>(), "", "{name}");
    project.hardware
}

const RULES_PAGE: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/rules.md"));

fn with_rules(name: &str) -> Hardware {
    recipe_in(&recipes(), name, RULES_PAGE)
}

/// Plays a script, checks its statuses, and gives the LEDs' current at some seconds.
#[track_caller]
fn currents<const N: usize>(hardware: &Hardware, date: &str, steps: &str, seconds: [f64; N]) -> [u64; N] {
    plays(hardware, date, steps);
    let frames = modelled(hardware, &script(hardware, date, steps));
    let shown = |seconds: f64| frames.iter().rfind(|frame| frame.0 as f64 <= seconds * 1e6);
    seconds.map(|seconds| shown(seconds).map_or(0, |(_, picture)| hardware.design.power().milliamps(picture)))
}

#[test]
fn each_recipe_file_is_on_its_page_loads_with_no_warning_and_lights_leds() {
    let page = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/recipes.md"));
    for name in ["house", "tree", "sign", "music"] {
        assert!(recipe_in(&recipes(), name, page).design.peak_ma() > 100, "{name}");
    }
}

#[test]
fn the_roofline_is_on_from_sunset_to_eleven_with_its_own_show_in_december() {
    let roofline = with_rules("roofline");
    let drawn =
        currents(&roofline, "2027-06-21T21:19:00", "0.5 ? off; 1 time 2027-06-21T21:23:00; 2 ? on Evening", [0.9, 2.0]);
    assert!(matches!(drawn, [0, (100..)]), "{drawn:?}");
    let steps = "0.5 ? on December; 1 cut; 1.5 ? on December; 4 ? off; 4.5 cut; 5 ? off";
    let drawn = currents(&roofline, "2027-12-24T22:59:57", steps, [1.5, 4.0, 4.6, 5.0]);
    assert!(matches!(drawn, [(100..), 0, 0, 0]), "{drawn:?}");
    plays(&roofline, "2028-01-01T18:00:00", "0.5 ? on Evening; 0.6 next; 1 ? on Evening");
}

#[test]
fn the_stairs_are_lit_for_two_minutes() {
    let drawn = currents(
        &with_rules("stairs"),
        "",
        "0 low 26; 1 high 26; 3 low 26; 122.5 ? on; 124 ? off",
        [0.9, 1.5, 122.5, 124.0],
    );
    assert!(matches!(drawn, [0, (100..), (100..), 0]), "{drawn:?}");
}

#[test]
fn the_kitchen_lights_follow_a_wall_switch_and_remember_their_level() {
    let steps = "0.5 turn -8; 1 low 26; 1.5 ? off; 3 cut; 3.5 ? off solid 50; 4 high 26; 6 cut; 6.5 ? on solid 50";
    let [full, dark, half] = currents(&with_rules("kitchen"), "", steps, [0.4, 3.9, 6.5]);
    assert!(dark == 0 && full > 2000 && half.abs_diff(full / 4) < 60, "{full} {dark} {half}");
}

#[test]
fn the_wearable_is_worked_with_one_button() {
    let (wearable, steps) = (
        with_rules("wearable"),
        "0.5 press pattern; 1 ? on sparkle; 1.5 hold pattern; 4.5 ? off; 5 press pattern; 5.5 ? on sparkle",
    );
    plays(&wearable, "", steps);
    let frames = modelled(&wearable, &script(&wearable, "", steps));
    assert!(!frames.iter().any(|frame| (4000 * MS..5100 * MS).contains(&frame.0)), "LEDs with no power get no frames");
    assert!(frames.last().unwrap().0 > 5400 * MS);
}

#[test]
fn the_alarm_dawns_on_weekdays_and_is_not_replayed_after_a_power_cut() {
    let alarm = with_rules("alarm");
    plays(&alarm, "2027-01-08T06:29:58", "1 ? off; 3 ? on Sunrise");
    plays(&alarm, "2027-01-09T06:29:58", "1 ? off; 3 ? off");
    plays(&alarm, "2027-01-08T07:11:00", "1 ? off; 1.1 press pattern; 1.5 ? on Lamp");
    let slow = project_with(
        &std::fs::read_to_string(recipes().join("alarm.toml"))
            .unwrap()
            .replace("design = \"pixel\"", "fps = 1; dither = false"),
        &[],
    );
    let drawn = currents(
        &slow.unwrap(),
        "2027-01-08T06:29:58",
        "2390 ? on Sunrise; 2410 ? off",
        [5.0, 400.0, 700.0, 1300.0, 2410.0],
    );
    assert!(matches!(drawn, [1..10, 20..200, 300..700, (800..), 0]), "{drawn:?}");
}

#[test]
fn the_remote_has_its_six_keys() {
    let remote = with_rules("remote");
    let steps =
        "0.2 key 43; 0.4 ? on ocean; 0.5 key 44; 0.7 ? on fire; 0.8 key 07 4; 1.4 ? on fire 70; 1.5 key 15; 1.7 key 45;
                 1.9 ? off fire 80; 2 key 0C; 3 ? on solid";
    plays(&remote, "", steps);
    assert!(matches!(light_at(&modelled(&remote, &script(&remote, "", steps)), 3.0), [(10..), 0, 0]));
}

#[test]
fn the_sequence_plays_once_at_each_press() {
    let folder = tempfile::tempdir().unwrap();
    // A second, of 40 frames that grow brighter.
    let header =
        [&b"PSEQ\x1c\0\0\x01\x1c\0"[..], &180_u32.to_le_bytes(), &40_u32.to_le_bytes(), &[25], &[0; 9]].concat();
    let sequence: Vec<u8> = header.into_iter().chain((1..=40).flat_map(|level| [level; 180])).collect();
    std::fs::write(folder.path().join("scare.fseq"), sequence).unwrap();
    let steps = "0.5 low 26; 0.6 high 26; 1 ? on Scare; 2.5 ? off; 3 low 26; 3.5 ? on Scare";
    let drawn = currents(&recipe_in(folder.path(), "once", RULES_PAGE), "", steps, [0.4, 1.0, 1.5, 2.0, 3.5]);
    assert!(matches!(drawn, [0, 200..300, 450..550, 0, 200..300]), "{drawn:?}");
}

#[test]
fn the_wall_clock_shows_the_time_in_digits() {
    let clock = with_rules("wall-clock");
    plays(&clock, "2027-06-21T22:48:00", "0.3 ? on clock 30");
    let frames = modelled(&clock, &script(&clock, "2027-06-21T20:48:00", "0.3 ?"));
    let row = |(number, leds): (usize, &[Rgb])| {
        let cells = leds.iter().map(|&led| if led == Rgb::BLACK { '.' } else { '#' });
        if number % 2 == 0 { cells.collect::<String>() } else { cells.rev().collect() }
    };
    insta::assert_snapshot!(
        frames.last().unwrap().1.chunks(32).enumerate().map(row).collect::<Vec<String>>().join("\n")
    );
}

#[test]
fn each_recipe_loads_with_no_warning_and_lights_leds() {
    let page = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/shows.md"));
    let blocks = page.split("```toml\n").skip(1).filter_map(|rest| rest.split("```").next());
    let recipes: Vec<&str> = blocks.filter_map(|block| block.strip_prefix("design = \"pixel\"")).collect();
    let point = |led: u8| {
        let (angle, height) = (f64::from(led) * 0.4, f64::from(led) / 200.0);
        format!("{:.3},{:.3},{height}\n", angle.cos() * (1.0 - height), angle.sin() * (1.0 - height))
    };
    let tree = "x,y,z\n".to_owned() + &(0..200).map(point).collect::<String>();
    assert!(recipes.len() >= 9);
    for recipe in recipes {
        let hardware = project_with(recipe, &[("tree.csv", tree.as_bytes())]).unwrap_or_else(|error| panic!("{error}"));
        let reports = design::<Pixel>(&hardware).check_layered().into_iter().flat_map(|(reports, _)| reports);
        assert_eq!(reports.map(|report| report.to_string()).collect::<String>(), "");
        assert!(hardware.design.peak_ma() > 100, "{recipe}");
    }
}

fn in_colors(name: &str) -> Hardware {
    recipe_in(&recipes(), name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/colours.md")))
}

/// A lit LED's colour, with its brightest channel at 1.
fn tint(led: Shown) -> [f32; 3] {
    let light = led.light();
    light.map(|channel| channel / light.into_iter().fold(0.0, f32::max))
}

fn is_tinted(led: Shown, wanted: [f32; 3]) -> bool {
    tint(led).iter().zip(wanted).all(|(got, wanted)| (got - wanted).abs() < 0.03)
}

fn last_picture(hardware: &Hardware, steps: &str) -> Vec<Shown> {
    collect_exactly(|sink| hardware.design.play_model(hardware.rate(), &script(hardware, "", steps), sink))
        .pop()
        .unwrap()
        .1
}

#[test]
fn the_roofline_is_orange_and_purple_and_the_bulbs_have_five_colours() {
    let lit: Vec<Shown> =
        last_picture(&in_colors("halloween"), "1 on").into_iter().filter(|led| led.light()[0] > 40.0).collect();
    let [orange, purple] =
        [[1.0, 0.2, 0.0], [0.47, 0.0, 1.0]].map(|color| lit.iter().filter(|&&led| is_tinted(led, color)).count());
    assert!(orange > 100 && purple > 100 && orange + purple == lit.len());
    let colors = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 0.4, 0.0], [0.0, 0.0, 1.0], [1.0, 0.13, 0.27]];
    assert!(
        last_picture(&in_colors("bulbs"), "1 on")
            .into_iter()
            .zip(colors.iter().cycle())
            .all(|(led, &color)| is_tinted(led, color))
    );
}

#[test]
fn the_kitchens_white_is_on_a_knob() {
    let kitchen = in_colors("tunable-white");
    let [cool, own, warm] =
        ["0.1 turn -12; 1 on", "1 on", "0.1 turn 12; 1 on"].map(|steps| last_picture(&kitchen, steps)[0]);
    assert!(matches!(own, Shown::WithWhite([0..=1, 0..=1, 0..=1, 254..=255], _)), "{own}");
    assert!(is_tinted(cool, [1.0; 3]) && is_tinted(warm, [1.0, 0.28, 0.0]), "{cool} {warm}");
}

#[test]
fn the_rainbow_goes_smoothly_from_slow_to_fast() {
    let rainbow = in_colors("speed-knob");
    let clicks: String = (0..20).map(|click| format!("{} turn 1; ", 20.0 + 0.1 * f64::from(click))).collect();
    let frames = measured_hues(&rainbow, &format!("{clicks}23 on"));
    let steps: Vec<f64> = frames.windows(2).map(|pair| (pair[0] - pair[1]).rem_euclid(1.0)).collect();
    // A round takes 30 s at first and 1 s at last, at 120 frames a second.
    assert!(steps[0] < 0.0004 && steps[steps.len() - 1] > 0.008 && steps.iter().all(|&step| step < 0.0095));
}

/// The first LED's hue in each frame.
fn measured_hues(hardware: &Hardware, steps: &str) -> Vec<f64> {
    let (design, stimulus): (&Pixel, _) = (design(hardware), script(hardware, "", steps));
    let (mut board, mut hues) = (Board::new(design, design.records(), &stimulus), Vec::new());
    while board.next_refresh(stimulus.end_us, &mut ()).is_some() {
        hues.push(hsv(board.player.frame()[0].map(f64::from))[0]);
    }
    hues.dedup();
    hues
}

#[test]
fn the_slow_fade_has_its_colour_from_its_first_light_and_never_steps() {
    let (hardware, mut reds) = (in_colors("slow-fade"), Vec::new());
    let mut watch = |_: u64, leds: &[Shown]| {
        let red = leds[399].light()[0];
        assert!(is_tinted(leds[399], [1.0, 0.45, 0.1]), "{}", leds[399]);
        reds.push(red);
        Ok(())
    };
    hardware.design.play_model(hardware.rate(), &lasting(1_201_000 * MS), &mut watch).unwrap();
    assert!(reds.windows(2).all(|pair| (0.0..0.03).contains(&(pair[1] - pair[0]))) && reds.last() == Some(&255.0));
    assert_eq!(hardware.design.peak_ma(), 12_000, "its first seconds are far from its peak");
    assert!(reds[0] < 0.2, "an LED of 8 bits could not show it at all");
}
