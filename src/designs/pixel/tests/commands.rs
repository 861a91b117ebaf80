//! Commands, the level and the status, on the model.

use super::script::*;
use super::support::*;
use crate::designs::pixel::settings::Pixel;
use crate::designs::{Command, Commander, Status};
use crate::sim::stimulus::{Action, Stimulus};

#[test]
fn each_command_does_what_it_says_and_the_status_follows() {
    let hardware = colored("", "[[show]]; effect = 'fire'; playlist = false");
    plays(
        &hardware,
        "",
        "0.1 ? on red 100; 0.2 previous; 0.3 ? on blue; 0.4 next; 0.5 ? on red; 0.6 toggle; 0.7 ? off red;
         0.8 level 40; 0.9 ? off red 40; 1 show FIRE; 1.1 ? on fire 40; 1.2 level +70; 1.3 ? on fire 100;
         1.4 level -100; 1.5 ? on fire 1; 1.6 next; 1.7 ? on red; 1.8 off; 1.9 show 1; 2 ? on green 1",
    );
}

#[test]
fn the_button_the_knob_and_level_move_one_quantity() {
    plays(
        &colored("knob = 'brightness'", ""),
        "",
        "0.1 level 60; 0.5 press brightness; 0.7 ? on red 50; 0.8 turn 1; 0.9 ? on red 56.25; 1 level +20;
         1.4 press brightness; 1.6 ? on red 70.71; 1.7 level 20; 2.1 press brightness; 2.3 ? on red 100;
         2.4 level 60; 2.8 hold brightness; 4.2 ? off red 60; 4.4 press pattern; 4.6 ? on red 60",
    );
}

#[test]
fn the_level_glides_to_its_square_after_the_current_limit_and_is_never_black() {
    let hardware = colored("", "");
    let frames = modelled(&hardware, &script(&hardware, "", "0.1 level 50; 0.5 off; 1 ?"));
    assert!(
        frames.windows(2).all(|pair| pair[0].1[0].0[0].checked_sub(pair[1].1[0].0[0]).is_some_and(|fall| fall < 16))
    );
    let reds = [0.1, 0.25, 0.45, 0.65, 0.85].map(|seconds| light_at(&frames, seconds)[0]);
    assert!(matches!(reds, [255, 130..160, 64, 10..25, 0]), "{reds:?}");

    let long = playing("leds = 300", &["export function render() { rgb(1, 1, 1) }"]);
    let frames = modelled(&long, &script(&long, "", "0.1 level 50; 0.6 level 1; 1.2 ?"));
    let sum = |from_ms: u64| -> u32 {
        frames.iter().filter(|frame| frame.0 > from_ms * MS).take(4).map(|frame| u32::from(frame.1[0].0[0])).sum()
    };
    assert!(sum(50).abs_diff(4 * sum(500)) <= 4 && (1..=4).contains(&sum(1000)), "{:?}", [50, 500, 1000].map(sum));
}

#[test]
fn the_last_sixteen_changed_controls_come_back_with_their_shows() {
    let effect = "var red\nexport function sliderRed(v) { red = v }\nexport function render() { rgb(red, 0, 1) }";
    let hardware = playing(&format!("leds = 1; dither = false; {FAST}"), &[effect; 17]);
    let changes: String =
        (0..17).map(|show| format!("{show}.1 control red=0.{}; {show}.5 next;", show % 9 + 1)).collect();
    let frames = modelled(&hardware, &script(&hardware, "", &format!("{changes} 17.5 next; 18.5 next; 19.5 ?")));
    assert_eq!([0.4, 0.9, 17.4, 18.4, 19.4].map(|seconds| light_at(&frames, seconds)[0]), [26, 0, 0, 51, 77]);
}

#[test]
fn the_status_has_the_speed_and_the_current_and_knows_another_projects_shows() {
    let [own, other] = ["white", "red"].map(|color| {
        hardware("pixel", &format!("fps = 50; show = {{ effect = 'solid', controls.color = '{color}' }}"))
    });
    let statuses = plays(&own, "", "0.2 ?; 0.3 level 50; 0.8 ?");
    assert!(statuses[0].fps == 50.0 && statuses[0].same_project && statuses[0].time.is_none(), "{statuses:?}");
    let frames = modelled(&own, &script(&own, "", "0.3 level 50; 0.8 ?"));
    for (status, at_ms) in statuses.iter().zip([200, 700]) {
        let drawn = frames
            .iter()
            .filter(|frame| frame.0 > at_ms * MS)
            .take(8)
            .map(|frame| own.design.power().milliamps(&frame.1));
        assert!(status.current_ma.abs_diff(drawn.sum::<u64>() / 8) <= 10, "{status:?}");
    }
    let stimulus = script(&own, "", "0.1 ?");
    let pixel: &Pixel = design(&own);
    let board = crate::designs::pixel::model::board::Board::new(pixel, pixel.records(), &stimulus);
    assert!(!statuses_from(&other, board, stimulus.end_us)[0].same_project);
}

#[test]
fn a_text_of_250_letters_replaces_only_the_top_one_even_beside_a_microphone() {
    let shown = |top: &str, sent: &[&str]| {
        let layers = format!("{{ effect = 'solid' }}, {{ text = '{top}', controls.speed = 1 }}");
        let hardware = hardware(
            "pixel",
            &format!("leds = 256; width = 32; microphone = true; {FAST}; dither = false; show.layer = [{layers}]"),
        );
        let (commands, mut stimulus): (Vec<(Command, u64)>, Stimulus) =
            (sent.iter().map(|&words| (Command::Text(words.to_owned()), 50 * MS)).collect(), lasting(1500 * MS));
        design::<Pixel>(&hardware).schedule(&commands, &mut stimulus).unwrap();
        pictures(changes(modelled(&hardware, &stimulus)))
    };
    let words = &"Five wizards box quickly: 0123456789! ".repeat(7)[..250];
    let (sent, flashed, old) = (shown("Old", &[words]), shown(words, &[]), shown("Old", &[]));
    assert!(flashed.contains(sent.last().unwrap()) && !old.contains(sent.last().unwrap()));
}

#[test]
fn a_show_that_needs_the_runtimes_memory_still_plays_dissolves_in_and_gives_way() {
    let large = |words: usize| format!("var a = array({words})\nexport function render() {{ rgb(0, 0, 1 + a[1]) }}");
    let settings = "leds = 4; dither = false; transition = 'dissolve'; fade_seconds = 0.2";
    let hardware = playing(settings, &[GREEN, &large(15_000), &large(16_010)]);
    let steps = "0.1 next; 0.5 level 50; 1 ? on; 1.1 next; 1.5 next; 2 ? on";
    let statuses = plays(&hardware, "", steps);
    assert!(statuses.iter().map(|status| (status.show_number, status.level)).eq([(1, 50.0), (0, 50.0)]));
    let frames = modelled(&hardware, &script(&hardware, "", steps));
    assert_eq!([0.45, 1.45, 1.95].map(|seconds| light_at(&frames, seconds)), [[0, 0, 255], [0, 0, 64], [0, 64, 0]]);
    assert!(light_at(&frames, 0.22)[1..].iter().all(|&channel| channel > 20));
}

/// Each is the longest array that release 0c3e6b0 had room for, with those settings.
#[test]
fn an_effect_that_filled_the_memory_before_there_was_a_runtime_still_fits_and_its_knob_still_dims() {
    let filling = |words: usize| format!("var a = array({words})\nexport function render(i) {{ rgb(a[i] + 1, 0, 0) }}");
    for (settings, words) in [
        ("", 16_197),
        ("transition = 'dissolve'", 16_018),
        ("microphone = true", 12_063),
        ("knob = 'brightness'", 16_177),
    ] {
        let hardware = playing(&format!("dither = false; current_limit_ma = 0; {settings}"), &[&filling(words)]);
        let turns = hardware.has_port("knob_a");
        let frames = modelled(&hardware, &script(&hardware, "", if turns { "0.1 turn -8; 0.2 on" } else { "0.2 on" }));
        assert_eq!(light_at(&frames, 0.2), [if turns { 64 } else { 255 }, 0, 0], "{settings}");
    }
}

#[test]
fn the_runtime_starts_afresh_after_a_show_that_has_taken_its_registers_and_so_do_that_shows_variables() {
    let names: Vec<String> = (0..400).map(|number| format!("v{number}")).collect();
    let (raised, sum) = (names.join("++; "), names.join(" + "));
    let crowded = format!(
        "var a = array(14000), {}, n\nexport function render() {{ if (!n++) {{ {raised}++ }}; rgb(0, a[0], ({sum}) == 400) }}",
        names.join(", ")
    );
    let hardware = playing(&format!("leds = 1; dither = false; {FAST}"), &[&crowded, GREEN]);
    let mut stimulus = script(&hardware, "", "0.2 next; 0.3 level 50; 0.7 next; 1.1 level 100; 1.5 ?");
    stimulus.events.push(at(1000 * MS, Action::Upload(upload(&hardware, GREEN, &[]).bytes)));
    let frames = modelled(&hardware, &stimulus);
    assert_eq!(
        [0.2, 0.7, 1.0, 1.5].map(|seconds| light_at(&frames, seconds)),
        [[0, 0, 255], [0, 64, 0], [0, 0, 64], [0, 255, 0]]
    );
}

#[test]
fn the_status_has_each_control_as_it_stands_whatever_has_changed_it() {
    let effect = "export function sliderSpeed(v = 0.5) {}\nexport function hsvPickerTint(h = 0.5, s = 1, v = 1) {}
        export function toggleFog(v) {}\nexport function triggerFlash() {}\nexport function render() { rgb(1, 0, 0) }";
    let settings =
        "leds = 1; knob = 'speed'; show = [{ effect = 'a.js' }, { effect = 'a.js', controls = { fog = true } }]
        rule = { pin = 26, do = 'control tint=#ff8000', for = 0.2 }";
    let hardware = project_with(settings, &[("a.js", effect.as_bytes())]).unwrap();
    let steps = "0.1 ?; 0.2 control sliderSpeed=0.8; 0.3 low 26; 0.4 high 26; 0.45 ?; 1 turn -2; 1.1 ?; 1.2 next; 1.3 ?; 1.4 cut; 1.5 ?";
    let values =
        |status: &Status| status.controls.iter().map(|control| control.value.to_string()).collect::<Vec<_>>().join(" ");
    let wanted = [
        r##"0.5 "#00ffff" null null"##,
        r##"0.8 "#ff8000" null null"##,
        r##"0.4 "#00ffff" null null"##,
        r##"0.4 "#00ffff" true null"##,
        r##"0.5 "#00ffff" null null"##,
    ];
    assert_eq!(plays(&hardware, "", steps).iter().map(values).collect::<Vec<String>>(), wanted);
}
