//! `phase`, and that no control makes a built-in effect jump.

use super::script::script;
use super::support::*;
use crate::designs::pixel::PixelFamily;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::playlist::PlaylistEntry;
use crate::designs::{Playlists, Programs};

/// By this age, a nudge to an interval of `time` moves a picture by seconds.
const AGE_MS: u64 = 1_234_567;
/// The most by which a nudge may change a picture at once, in steps of a byte and on average.
const SLIGHT: f64 = 3.0;

/// How far the picture of an old show moves as a control goes from one value to another.
fn jump(effect: &str, control: &str, [from, to]: [f64; 2]) -> f64 {
    let mut hardware = playing("leds = 64; width = 8; fps = 50; dither = false; current_limit_ma = 0", &[]);
    let design: &mut Pixel = design_mut(&mut hardware);
    design.start_ms = AGE_MS;
    design.shows = vec![design.builder().compile(source(effect), &PlaylistEntry::effect("a.js".as_ref())).unwrap()];
    let [kept, nudged] = [from, to].map(|value| {
        let stimulus = script(&hardware, "", &format!("0.3 control {control}={value}"));
        modelled(&hardware, &stimulus).pop().unwrap().1
    });
    let steps = kept.iter().zip(&nudged).flat_map(|(a, b)| (0..3).map(|channel| a.0[channel].abs_diff(b.0[channel])));
    steps.map(f64::from).sum::<f64>() / (3 * kept.len()) as f64
}

#[test]
fn no_control_makes_a_built_in_effect_jump() {
    let mut would_jump = 0;
    for effect in PixelFamily.built_ins() {
        for control in PixelFamily.controls(effect.text) {
            let nudge = match (control.kind, control.defaults.as_deref()) {
                ("slider", Some(&[value])) => [value, value + 0.002],
                ("inputNumber", Some(&[value])) => [value, value * 1.004],
                _ => continue,
            };
            let steps = jump(effect.text, &control.name, nudge);
            assert!(steps < SLIGHT, "{} of {}: {steps}", control.name, effect.name);
            if effect.text.contains("phase(") && would_jump < 10 {
                would_jump += usize::from(jump(&effect.text.replace("phase(", "time("), &control.name, nudge) > SLIGHT);
            }
        }
    }
    assert_eq!(would_jump, 10, "with `time` they would");
}

#[test]
fn a_phase_is_the_time_until_its_interval_changes_and_then_goes_on_at_the_new_pace() {
    let effect = format!(
        "var interval = 1 / 65.536, values = array(5)
export function inputNumberSeconds(v = 1) {{ interval = v / 65.536 }}
export function beforeRender() {{
  values.replace(time(interval), phase(interval), phase(0.5 / 65.536))
  for (var i = 0; i < 2; i++) values[3 + i] = phase(interval * (i + 1), i)
}}
{}",
        measuring(&["values[0]", "values[1]", "values[2]", "values[3]", "values[4]"])
    );
    let hardware = playing("leds = 5; fps = 100", &[&effect]);
    let frames = measured(
        &hardware,
        &script(&hardware, "", "1.3 control seconds=4; 2 control seconds=0; 2.5 control seconds=1; 3 on"),
    );
    assert_eq!(during(&frames, 0.0..1.29, 0), during(&frames, 0.0..1.29, 1));
    assert_eq!(during(&frames, 0.0..3.0, 1), during(&frames, 0.0..3.0, 3));
    let steps = |seconds: std::ops::Range<f64>, place: usize| -> Vec<f64> {
        during(&frames, seconds, place).windows(2).map(|pair| (pair[1] - pair[0]).rem_euclid(1.0)).collect()
    };
    assert!(steps(0.0..3.0, 1).iter().all(|&step| step < 0.0101));
    for (seconds, place, wanted) in
        [(1.4..1.9, 1, 0.0025), (1.4..1.9, 4, 0.00125), (2.1..2.4, 1, 0.0), (2.6..3.0, 1, 0.01), (0.0..3.0, 2, 0.02)]
    {
        assert!(
            steps(seconds.clone(), place).iter().all(|step| (step - wanted).abs() < 0.0003),
            "{place} in {seconds:?}"
        );
    }
}
