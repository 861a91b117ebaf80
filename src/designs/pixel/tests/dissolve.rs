//! From one show's picture straight to the next's.

use super::support::*;
use crate::designs::pixel::settings::Pixel;
use crate::designs::{Hardware, Uploader};
use crate::led::color::Rgb;
use crate::sim::stimulus::{Action, ButtonId, Stimulus};

const DISSOLVING: &str = "transition = 'dissolve'; fade_seconds = 0.1; dither = false; fps = 100";
const RED: &str = "export function render(index) { rgb(1, 0, 0) }";

/// Red gives way to green evenly, within 0.1 s of some time, and the two together never dip.
fn assert_dissolves(frames: &Frames, from_ms: u64, full: [u8; 2]) {
    let shares = |picture: &[Rgb]| [0, 1].map(|channel| f64::from(picture[0].0[channel]) / f64::from(full[channel]));
    for (time_us, picture) in frames {
        let ([red, green], due) = (shares(picture), (*time_us as f64 / 1e3 - from_ms as f64) / 100.0);
        assert!(
            (red + green - 1.0).abs() < 0.005 + 2.0 / f64::from(full[0].min(full[1])),
            "{red} and {green} at {time_us} µs"
        );
        assert!(
            ((due - 0.45).clamp(0.0, 0.98)..=due.clamp(0.0, 1.0) + 0.02).contains(&green),
            "{green} at {time_us} µs"
        );
    }
    let steps = changes(frames.clone());
    let last = steps[steps.len() - 1].1[0].0;
    assert!(steps.len() >= 8 && last[0] == 0 && last[1].abs_diff(full[1]) <= 1, "{} steps to {last:?}", steps.len());
}

fn timed(mut hardware: Hardware, stay_ms: u32) -> Hardware {
    design_mut::<Pixel>(&mut hardware).shows[0].stay_ms = Some(stay_ms);
    hardware
}

#[test]
#[ignore = "needs Verilator"]
fn a_show_dissolves_into_the_next_however_the_change_comes_about() {
    let settings = format!("leds = 4; baud = 2000000; white_balance = [0.8, 0.6, 1]; {DISSOLVING}");
    let hardware = playing(&settings, &[RED, GREEN]);
    assert_dissolves(&on_verilog(&timed(playing(&settings, &[RED, GREEN]), 30), 170 * MS), 30, [204, 153]);
    assert_dissolves(&refreshes(&hardware, &pressing(&[(33, ButtonId::Pattern)], 170), On::Verilog), 33, [204, 153]);

    let file = tempfile::Builder::new().suffix(".js").tempfile().unwrap();
    std::fs::write(&file, GREEN).unwrap();
    let upload = design::<Pixel>(&hardware).upload(file.path(), &Vec::new()).unwrap().1;
    let stimulus = Stimulus { events: vec![at(20 * MS, Action::Upload(upload.bytes))], ..lasting(180 * MS) };
    assert_dissolves(&refreshes(&hardware, &stimulus, On::Verilog), 20, [204, 153]);

    let leaving = format!("var n\nexport function beforeRender() {{ if (++n > 3) sequencerNext() }}\n{RED}");
    assert_dissolves(&on_verilog(&playing(&settings, &[&leaving, GREEN]), 170 * MS), 30, [204, 153]);
}

#[test]
#[ignore = "needs Verilator"]
fn a_panel_is_refreshed_without_a_gap_while_a_show_loads() {
    for transition in ["dissolve", "black"] {
        let settings =
            format!("chip = 'hub75'; width = 32; height = 16; {}", DISSOLVING.replace("dissolve", transition));
        let frames =
            refreshes(&playing(&settings, &[RED, GREEN]), &pressing(&[(40, ButtonId::Pattern)], 200), On::Verilog);
        let gaps: Vec<u64> = frames.windows(2).map(|pair| pair[1].0 - pair[0].0).collect();
        assert!(gaps.iter().all(|gap| gap.abs_diff(gaps[0]) <= 2), "{gaps:?}");
        if transition == "dissolve" {
            assert_dissolves(&frames, 40, [255; 2]);
        }
    }
}

#[test]
fn the_old_picture_stays_in_its_place_and_the_new_show_moves_from_the_start() {
    let ramp = "export function render(index) { rgb(index / 8, 0, 1 - index / 8) }";
    let dot = "var n = -1\nexport function beforeRender() { n++ }\nexport function render(index) { rgb(0, index == n % 8, 0) }";
    let frames = modelled(&timed(playing(&format!("leds = 8; {DISSOLVING}"), &[ramp, dot]), 30), &lasting(200 * MS));
    let old = &frames[0].1;
    for (number, (_, picture)) in frames[3..].iter().enumerate() {
        let share = (number as f64 / 10.0).min(1.0);
        for (index, (led, old)) in picture.iter().zip(old).enumerate() {
            let green = if index == number % 8 { 255.0 * share } else { 0.0 };
            let wanted = [f64::from(old.0[0]) * (1.0 - share), green, f64::from(old.0[2]) * (1.0 - share)];
            assert!(led.0.iter().zip(wanted).all(|(&got, wanted)| (f64::from(got) - wanted).abs() < 2.0), "{number}");
        }
    }
}

#[test]
fn a_dissolve_also_covers_the_leds_that_no_layer_has() {
    let settings = format!(
        "leds = 6; {DISSOLVING}; segments.s = {{ start = 2, leds = 2 }}
        show = [{{ effect = 'a.js', seconds = 0.1 }}, {{ effect = 'b.js', segment = 's' }}]"
    );
    let hardware = project_with(&settings, &[("a.js", RED.as_bytes()), ("b.js", GREEN.as_bytes())]).unwrap();
    let frames = modelled(&hardware, &lasting(260 * MS));
    assert!(frames.iter().all(|(_, picture)| picture.iter().all(|led| led.0[0] == picture[2].0[0])));
    assert_dissolves(
        &frames.into_iter().map(|(time_us, picture)| (time_us, picture[2..].to_vec())).collect(),
        100,
        [255; 2],
    );
}

#[test]
#[ignore = "needs Verilator"]
fn each_picture_of_a_dissolve_is_as_bright_as_the_current_limit_lets_it_be_alone() {
    // The first LED shows each picture's share, and the rest draw much or nothing.
    let effect = |red: u8, load: f64| {
        format!("export function render(i) {{ i ? rgb(0, 0, {load}) : rgb({red}, 1 - {red}, 0) }}")
    };
    for (old_load, new_load, brightness, layer) in
        [(1.0, 0.0, 255, ""), (0.0, 1.0, 255, ""), (1.0, 0.5, 255, ", segment = 'all'"), (0.0, 1.0, 160, "")]
    {
        let settings = format!(
            "leds = 40; current_limit_ma = 250; brightness = {brightness}; {DISSOLVING}; segments.all = {{ start = 0 }}
            show = [{{ effect = 'a.js', seconds = 0.1 }}, {{ effect = 'b.js'{layer} }}]"
        );
        let (old, new) = (effect(1, old_load), effect(0, new_load));
        let hardware = project_with(&settings, &[("a.js", old.as_bytes()), ("b.js", new.as_bytes())]).unwrap();
        let frames = on_verilog(&hardware, 230 * MS);
        let alone = |text: &str| {
            let settings = format!("leds = 40; current_limit_ma = 250; brightness = {brightness}; {DISSOLVING}");
            modelled(&playing(&settings, &[text]), &lasting(20 * MS))[0].1[0].0
        };
        let full = [alone(&old)[0], alone(&new)[1]];
        assert!(full[0].min(full[1]) < 100);
        assert_dissolves(&frames, 100, full);
    }
}

#[test]
fn a_show_that_leaves_no_room_for_the_old_picture_is_warned_and_still_dissolves() {
    let full = "var a = array(15200)\nexport function render(index) { rgb(a[index], 1, 0) }";
    let hardware =
        timed(playing(&format!("strings = 8; leds = 100; current_limit_ma = 0; {DISSOLVING}"), &[RED, full]), 30);
    assert!(design::<Pixel>(&hardware).shows[1].program.report().to_string().contains("leaves trails"));
    assert_dissolves(&modelled(&hardware, &lasting(200 * MS)), 30, [255; 2]);
}

#[test]
fn a_stack_that_reaches_the_old_picture_never_shows() {
    for depth in [40, 127, 128, 129, 3000] {
        let deep = format!(
            "function sum(n) {{ return n ? sum(n - 1) + n * 0.001 : 0 }}
            export function beforeRender() {{ total = sum({depth}) }}
            export function render(index) {{ rgb(0, total > 0, 0) }}"
        );
        let frames =
            modelled(&timed(playing(&format!("leds = 8; {DISSOLVING}"), &[RED, &deep]), 30), &lasting(200 * MS));
        assert!(frames.iter().all(|(_, picture)| picture.iter().all(|&led| led == picture[0])), "{depth}");
        assert_dissolves(&frames, 30, [255; 2]);
    }
}
