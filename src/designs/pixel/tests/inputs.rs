//! The knob, the accelerometer and the `gpio` pins, and the keys of all the inputs.

use super::support::*;
use crate::designs::Hardware;
use crate::designs::pixel::compiler::{Layer, compile};
use crate::designs::pixel::settings::Pixel;
use crate::led::color::Rgb;
use crate::sim::sound::Sound;
use crate::sim::stimulus::{Flags, Stimulus};
use crate::sim::surroundings::{PinLevel, Surroundings, Turn};
use crate::sim::tilt::TILT;

const PLAIN: &str = "leds = 4; dither = false; current_limit_ma = 0; fade_seconds = 0";
/// Red is its slider, and green counts its frames.
const COUNTING: &str = "var level, frames
export function sliderLevel(v = 0.2) { level = v }
export function beforeRender() { frames++ }
export function render() { rgb(level, frames / 255, 0) }";

/// Each turn is its millisecond and its detents.
fn turning(turns: &[(u64, i32)], end_ms: u64) -> Stimulus {
    let turns = turns.iter().map(|&(at_ms, steps)| Turn { at_us: at_ms * MS, steps }).collect();
    Stimulus { surroundings: Surroundings { turns, ..Surroundings::default() }, ..lasting(end_ms * MS) }
}

fn shown_at(frames: &Frames, at_ms: u64) -> Rgb {
    frames.iter().rfind(|&&(time_us, _)| time_us <= at_ms * MS).unwrap().1[0]
}

fn with_knob(knob: &str, effects: &[&str]) -> Hardware {
    let names = ["a.js", "b.js", "c.js"];
    let files: Vec<(&str, &[u8])> = names.into_iter().zip(effects.iter().map(|text| text.as_bytes())).collect();
    let shows: Vec<String> = files.iter().map(|(name, _)| format!("{{ effect = '{name}' }}")).collect();
    project_with(&format!("{PLAIN}; knob = '{knob}'; show = [{}]", shows.join(", ")), &files).unwrap()
}

#[test]
#[ignore = "needs Verilator"]
fn the_knob_turns_a_slider_from_its_value_to_its_ends_and_the_effect_plays_on() {
    let stimulus = turning(&[(30, 4), (50, -2), (70, 40), (130, -1)], 150);
    let frames = refreshes(&with_knob("level", &[COUNTING]), &stimulus, On::Verilog);
    assert_eq!([29, 49, 69, 129, 149].map(|at_ms| shown_at(&frames, at_ms).0[0]), [51, 102, 77, 255, 242]);
    assert!(frames.iter().zip(1..).all(|((_, picture), count)| picture[0].0[1] == count));
}

#[test]
fn the_knobs_value_holds_for_the_next_show_and_no_detent_is_lost_in_a_slow_frame() {
    let slow = "export function sliderLevel(v) {}\nexport function render(index) {
        for (var i = 0; i < 30000; i++) for (var j = 0; j < 15; j++);
        if (index == 3 && frames++) sequencerNext()
    }";
    let frames = modelled(&with_knob("Level", &[slow, COUNTING]), &turning(&[(20, 7), (40, -1)], 900));
    assert_eq!(shown_at(&frames, 900).0[0], 204, "from the middle, as the first show gives no value");
}

#[test]
#[ignore = "needs Verilator"]
fn the_knob_dims_and_goes_through_the_shows_either_way() {
    let frames =
        refreshes(&with_knob("brightness", &[GREEN]), &turning(&[(20, -8), (45, -20), (85, 30)], 130), On::Verilog);
    assert_eq!([19, 44, 84, 129].map(|at_ms| shown_at(&frames, at_ms).0[1]), [255, 64, 4, 255]);

    let colors = ["1, 0, 0", "0, 1, 0", "0, 0, 1"].map(|color| format!("export function render() {{ rgb({color}) }}"));
    let hardware = with_knob("show", &colors.each_ref().map(String::as_str));
    let frames = refreshes(&hardware, &turning(&[(20, -1), (50, 2)], 100), On::Verilog);
    assert_eq!([19, 49, 99].map(|at_ms| shown_at(&frames, at_ms).0), [[255, 0, 0], [0, 0, 255], [0, 255, 0]]);
}

const SENSING: &str = "export var accelerometer
export function render(index) {
  if (index < 3) rgb(0.5 + accelerometer[index] * 25, 0, 0)
  else rgb(digitalRead(26), digitalRead(index + 24), digitalRead(25))
}";

fn tilted(tilt: [f64; 2], stimulus: Stimulus) -> Stimulus {
    Stimulus { flags: Flags(vec![(&TILT, tilt.to_vec())]), ..stimulus }
}

#[test]
fn the_accelerometer_gives_the_pictures_axes_however_it_is_mounted() {
    let effect = measuring(&["accelerometer[0]", "accelerometer[1]", "accelerometer[2]"]);
    for (mounting, front) in
        [("", 1.0), ("right_axis = '-y'; up_axis = 'x'", 1.0), ("right_axis = 'z'; up_axis = 'y'", -1.0)]
    {
        let hardware = playing(&format!("leds = 3; accelerometer = true; {mounting}"), &[&effect]);
        let frames = measured(&hardware, &tilted([0.48, 0.6], lasting(30 * MS)));
        let wanted = [-0.48, 0.6, 0.64 * front].map(|g| 0.02 * g);
        assert!(
            frames[0].1.iter().zip(wanted).all(|(read, wanted)| (read - wanted).abs() < 0.0002),
            "{mounting}: {frames:?}"
        );
        assert_eq!(measured(&hardware, &lasting(30 * MS))[0].1, [0.0; 3], "no sensor is plugged in");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn gravity_and_switches_reach_the_pins_and_a_bounce_does_not() {
    let hardware = playing(&format!("{PLAIN}; accelerometer = true; pins.gpio = [27, 26]"), &[SENSING]);
    let levels =
        [(20_000, 26, false), (25_000, 27, false), (26_000, 27, true), (50_000, 27, false), (51_000, 26, true)];
    let pins = levels.map(|(at_us, pin, is_high)| PinLevel { at_us, pin, is_high }).to_vec();
    let stimulus = Stimulus { surroundings: Surroundings { pins, ..Surroundings::default() }, ..lasting(75 * MS) };
    let frames = changes(refreshes(&hardware, &tilted([-0.6, 0.8], stimulus), On::Verilog));
    assert!(frames[0].1[..3].iter().map(|led| led.0[0]).eq([204, 230, 128]), "{frames:?}");
    assert!(frames.iter().map(|(_, picture)| picture[3].0).eq([[255, 255, 0], [0, 255, 0], [255, 0, 0]]), "{frames:?}");
    assert_eq!(on_verilog(&hardware, 20 * MS)[0].1[0].0[0], 128, "no sensor is plugged in");
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree_on_every_input() {
    let settings = "microphone = true; accelerometer = true; knob = 'brightness'; pins.gpio = [26, 27]; fps = 1000";
    // No sound is analysed this early, so the blue adds up the logic's own tables, and its clock at every phase of a sample.
    let extension = "function recorded() {
      for (var sum = 0, i = 0; i < 1030; i++) sum += $soundClock() + $soundSample(800 + i % 64) + $soundHistory(i % 4) + $soundHistory(384 + i % 21)
      return sum
    }";
    let effect = SENSING.replace("digitalRead(25)", "recorded() * 256 & 0.99998");
    let mut hardware = playing(&format!("{PLAIN}; {settings}"), &[GREEN]);
    let design: &mut Pixel = design_mut(&mut hardware);
    let layer = Layer { extension: extension.to_owned(), ..layer(&effect) };
    design.shows[0].program = compile(&[layer], &design.builder().environment(), None).unwrap();
    let mut stimulus = tilted([0.6, 0.0], turning(&[(3, -4)], 34));
    stimulus.surroundings.sound = Some(Sound::demo());
    stimulus.surroundings.pins = vec![PinLevel { at_us: 1000, pin: 27, is_high: false }];
    assert_eq!(refreshes(&hardware, &stimulus, On::Lockstep)[0].1[3].0[..2], [143, 0]);
}

#[test]
fn mistakes_in_the_inputs_keys_say_what_to_do() {
    for (settings, wanted) in [
        ("microphone = true; mic_gain = 'loud'", "\"auto\", or a number of dB from -30 to 60"),
        ("microphone = true; squelch_db = -5", "in dB SPL from 0 to 110"),
        ("knob = true", "the name of a slider"),
        ("knob = 'sped'; show = { effect = 'fire' }", "did you mean `speed`"),
        ("pins.gpio = [23, 25, 26, 27, 32]", "4 pins at most"),
        ("pins.gpio = [18]", "pin 18 is used twice"),
        ("accelerometer = true; up_axis = '-x'", "the same axis"),
        ("microphone = true; chip = 'hub75'; width = 192; height = 16", "block RAM"),
        ("microphone = true; accelerometer = true; chip = 'hub75'", "logic cells"),
    ] {
        let said = format!("{:#}", project_with(settings, &[]).unwrap_err());
        assert!(said.contains(wanted), "{settings}: {said}");
    }
}

#[test]
fn the_inputs_default_pins_are_free_beside_the_leds_that_they_fit_with() {
    let show = "show = { effect = 'solid' }; microphone = true; knob = 'show'";
    for leds in
        ["strings = 16; chip = 'apa102'", "chip = 'hub75'; height = 64", "accelerometer = true; pins.gpio = [26]"]
    {
        assert!(pins(&hardware("pixel", &format!("{show}; {leds}"))).contains("mic_sck 42; mic_ws 38; mic_sd 28"));
    }
}

#[test]
fn a_pull_down_gets_a_warning_whose_advice_works() {
    let effect = "pinMode(26, INPUT_PULLDOWN)\nexport function render() { rgb(digitalRead(26) == HIGH, 0, 0) }";
    let advised = effect.replace("DOWN", "UP").replace("HIGH", "LOW");
    let hardware = playing("leds = 1; dither = false; pins.gpio = [26]", &[&advised, effect]);
    let [after, before] = [0, 1].map(|show| design::<Pixel>(&hardware).shows[show].program.report().to_string());
    assert!(before.contains("a.js:1:13") && before.contains("is pulled up") && after.is_empty(), "{before}{after}");
    let mut pressed = lasting(100 * MS);
    pressed.surroundings.pins = vec![PinLevel { at_us: 50 * MS, pin: 26, is_high: false }];
    assert!(changes(modelled(&hardware, &pressed)).iter().map(|(_, picture)| picture[0].0[0]).eq([0, 255]));
}

#[test]
#[ignore = "needs Verilator"]
fn a_half_step_knob_counts_every_click_in_the_rust_the_verilog_and_the_model() {
    let effect =
        "var level\nexport function sliderLevel(v = 0.4) { level = v }\nexport function render() { rgb(level, 0, 0) }";
    let settings = "leds = 1; dither = false; fps = 500; knob = 'level'; knob_half_step = true; show.effect = 'a.js'";
    let hardware = project_with(settings, &[("a.js", effect.as_bytes())]).unwrap();
    let frames = changes(refreshes(&hardware, &turning(&[(20, 1), (30, 3), (40, -1)], 50), On::Verilog));
    assert!(frames.iter().map(|(_, picture)| picture[0].0[0]).eq([102, 115, 153, 140]), "{frames:?}");
    assert_eq!(refreshes(&hardware, &turning(&[(1, -3)], 17), On::Lockstep)[0].1[0].0[0], 64);
}
