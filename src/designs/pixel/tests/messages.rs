//! Controls that are set while an effect plays, and the playlist's messages.

use super::script::light_at;
use super::support::*;
use crate::designs::pixel::protocol::{ACCEPTED, REFUSED};
use crate::designs::pixel::settings::Pixel;
use crate::designs::{Command, Hardware, Uploader};
use crate::led::adalight::frame_of;
use crate::led::color::Rgb;
use crate::preview::{Preview, View};
use crate::settings::control::ControlValue;
use crate::sim::surroundings::Turn;

const PLAIN: &str = "leds = 2; dither = false; fps = 500";
/// Its second LED counts its frames and its trigger.
const CONTROLLED: &str = "export var blue = 0.2
var red, green, frames, fired
export function sliderRed(v = 0.4) { red = v }
export function hsvPickerTint(h, s, v) { green = h }
export function triggerFlash() { fired++ }
export function beforeRender() { frames++ }
export function render(index) { index ? rgb(frames / 255, fired / 255, 0) : rgb(red, green, blue) }";

fn encoded(hardware: &Hardware, command: Command) -> Vec<u8> {
    design::<Pixel>(hardware).command(&command).unwrap().bytes
}

fn control(hardware: &Hardware, name: &str, values: &[f64]) -> Vec<u8> {
    encoded(hardware, Command::Control(name.to_owned(), ControlValue::Numbers(values.to_vec())))
}

fn first_leds(frames: &Frames) -> Vec<[u8; 3]> {
    let mut colors: Vec<[u8; 3]> = frames.iter().map(|(_, picture)| picture[0].0).collect();
    colors.dedup();
    colors
}

#[test]
#[ignore = "needs Verilator"]
fn each_kind_of_control_is_set_between_two_frames_and_the_effect_plays_on() {
    let hardware = playing(&format!("{PLAIN}; {FAST}"), &[GREEN]);
    let messages = [
        control(&hardware, "red", &[1.0]),
        encoded(&hardware, Command::Control("tint".to_owned(), ControlValue::Color([0.0, 1.0, 0.0]))),
        control(&hardware, "Blue", &[0.0]),
        control(&hardware, "trigger_flash", &[]),
        control(&hardware, "speed", &[1.0]),
        control(&hardware, "red", &[]),
    ];
    let effect = upload(&hardware, CONTROLLED, &[]).bytes;
    let mut sent: Vec<(u64, &[u8])> = vec![(5, &messages[0]), (10, &effect)];
    sent.extend((30..).step_by(5).zip(messages.iter().map(Vec::as_slice)));
    let stimulus = sending(&sent, 65);
    refreshes(&hardware, &stimulus, On::Verilog);
    let (frames, said) = played(&hardware, &stimulus, On::Collisions);
    assert_eq!(first_leds(&frames), [[0, 255, 0], [102, 0, 51], [255, 0, 51], [255, 85, 51], [255, 85, 0]]);
    assert!(frames[1..].iter().zip(1..).all(|((_, picture), count)| picture[1].0[0] == count));
    assert!(frames.iter().find(|(_, picture)| picture[0].0[0] == 255).unwrap().0 < 35 * MS);
    assert_eq!(frames.last().unwrap().1[1].0[1], 1);
    assert_eq!(said, [REFUSED, ACCEPTED, ACCEPTED, ACCEPTED, ACCEPTED, ACCEPTED, REFUSED, REFUSED]);
}

fn three_shows() -> Hardware {
    let colors = ["1, 0, 0", "0, 1, 0", "0, 0, 1"].map(|color| format!("export function render() {{ rgb({color}) }}"));
    playing(&format!("{PLAIN}; {FAST}"), &colors.each_ref().map(String::as_str))
}

#[test]
#[ignore = "needs Verilator"]
fn the_playlist_is_worked_by_messages_and_one_that_comes_as_a_show_loads_waits() {
    let hardware = three_shows();
    let commands =
        [Command::Show(2), Command::Next, Command::Off, Command::On, Command::Show(3), Command::Next, Command::Next];
    let messages = commands.map(|command| encoded(&hardware, command));
    let sent: Vec<(u64, &[u8])> =
        [10, 22, 34, 340, 346, 352, 355].into_iter().zip(messages.iter().map(Vec::as_slice)).collect();
    let mut rig = rig(&hardware, &sending(&sent, 660), On::Verilog);
    let frames = collect(|sink| rig.play(660 * MS, sink));
    assert_modelled(&hardware, &sending(&sent, 660), &frames);
    let [red, blue] = [[255, 0, 0], [0, 0, 255]];
    assert_eq!(
        [0.01, 0.022, 0.034, 0.34, 0.66].map(|seconds| light_at(&frames, seconds)),
        [red, blue, red, [0; 3], blue]
    );
    assert_eq!(rig.listener.received, [ACCEPTED, ACCEPTED, ACCEPTED, ACCEPTED, REFUSED, ACCEPTED, ACCEPTED]);
    let (frames, said) = played(&hardware, &sending(&[(8, &messages[2])], 12), On::Lockstep);
    assert_eq!((&first_leds(&frames)[..2], said), (&[red, [252, 0, 0]][..], vec![ACCEPTED]), "it begins to glide off");
}

#[test]
#[ignore = "needs Verilator"]
fn a_message_that_is_damaged_or_cut_off_changes_nothing_and_none_blocks_the_port() {
    let hardware = three_shows();
    let next = encoded(&hardware, Command::Next);
    let damaged = (0..next.len()).map(|place| flipped(&next, place));
    let bad: Vec<Vec<u8>> = damaged.chain((1..next.len()).map(|length| next[..length].to_vec())).collect();
    let sent: Vec<(u64, &[u8])> = (5..).zip(bad.iter().map(Vec::as_slice)).collect();
    let (frames, said) = played(&hardware, &sending(&sent, 85), On::Verilog);
    assert!(first_leds(&frames) == [[255, 0, 0]] && !said.is_empty() && !said.contains(&ACCEPTED), "{said:?}");

    let stuck = playing(&format!("{PLAIN}; {FAST}"), &["while (1);\nexport function render() {}"]);
    let (live, effect) = (frame_of(&[Rgb([9; 3]); 2]).unwrap(), upload(&stuck, GREEN, &[]).bytes);
    let (frames, said) =
        played(&stuck, &sending(&[(4, &next), (6, &live), (8, &next), (10, &effect)], 25), On::Verilog);
    assert_eq!((first_leds(&frames), said), (vec![[9; 3], [0, 255, 0]], vec![REFUSED, ACCEPTED]));
}

#[test]
fn the_manual_has_the_true_bytes() {
    let hardware = hardware("pixel", "show = { effect = 'fire' }");
    let manual = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/live.md"));
    let commands =
        [Command::Show(2), Command::Next, Command::On, Command::Off].map(|command| encoded(&hardware, command));
    for bytes in commands.into_iter().chain([control(&hardware, "speed", &[0.75])]) {
        let hex: Vec<String> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        assert!(manual.contains(&hex.join(" ")), "{}", hex.join(" "));
    }
}

#[test]
fn a_default_holds_until_the_project_gives_a_value_and_a_flashed_show_takes_any_control() {
    let with = |controls: &str| {
        let settings = format!("{PLAIN}; {FAST}; show = {{ effect = 'a.js', controls = {{ {controls} }} }}");
        project_with(&settings, &[("a.js", CONTROLLED.as_bytes())])
    };
    assert_eq!(first_leds(&modelled(&with("").unwrap(), &lasting(10 * MS))), [[102, 0, 51]]);
    let hardware = with("red = 0, blue = 1").unwrap();
    let messages = [control(&hardware, "blue", &[0.2]), control(&hardware, "tint", &[1.0, 1.0, 1.0])];
    let frames = modelled(&hardware, &sending(&[(10, &messages[0]), (15, &messages[1])], 25));
    assert_eq!(first_leds(&frames), [[0, 0, 255], [0, 0, 51], [0, 255, 51]]);
    assert!(format!("{:#}", with("flash = true").unwrap_err()).contains("a trigger takes none"));
    for (wrong, said) in [("sliderA(v = time(1))", "must be a number"), ("f(v = 1)", "a plain name")] {
        let report = compiled(&format!("export function {wrong} {{}}\n{GREEN}")).unwrap_err();
        assert!(report.to_string().contains(said), "{report}");
    }
}

#[test]
fn an_uploads_adjustments_reach_only_that_effect_and_a_broken_control_does_not_stop_it() {
    let hardware = playing(&format!("{PLAIN}; {FAST}"), &[GREEN]);
    let folder = tempfile::tempdir().unwrap();
    let uploaded = |text: &str, red: f64| {
        let file = folder.path().join("a.js");
        std::fs::write(&file, text).unwrap();
        design::<Pixel>(&hardware).upload(&file, &vec![("red".to_owned(), vec![red])]).unwrap().1
    };
    let broken = format!("{CONTROLLED}\nexport function sliderBroken(v) {{ red = missing }}");
    let [first, same, other] = [uploaded(CONTROLLED, 0.0), uploaded(CONTROLLED, 1.0), uploaded(&broken, 0.4)];
    let [earlier, later, foreign] = [&first, &same, &other].map(|upload| upload.adjustments.as_ref().unwrap());
    assert!(foreign.since(earlier).is_none() && earlier.since(earlier).is_none());
    let (own, foreign) = (later.since(earlier).unwrap()[0], &foreign.messages.values().next().unwrap()[..]);
    let sent = [(5, &first.bytes[..]), (25, foreign), (30, own), (35, &other.bytes)];
    let shown = first_leds(&modelled(&hardware, &sending(&sent, 60)));
    assert_eq!(shown, [[0, 255, 0], [0, 0, 51], [255, 0, 51], [102, 0, 51]]);
}

#[test]
fn a_preview_takes_new_values_and_plays_on() {
    let preview = |red: f64| {
        let mut hardware = playing(&format!("{PLAIN}; {FAST}"), &[]);
        let design: &mut Pixel = design_mut(&mut hardware);
        let mut listed = design.playlist.entry_for("a.js".as_ref());
        (listed.layers[0].controls, design.is_adjustable) = (vec![("red".to_owned(), vec![red])], true);
        design.shows = vec![design.builder().compile(source(CONTROLLED), &listed).unwrap()];
        let Preview::Live(show) = hardware.design.preview(hardware.rate(), &View::default()) else { unreachable!() };
        show
    };
    let (mut playing, wanted) = (preview(0.0), preview(1.0));
    playing.advance(100 * MS);
    assert!(playing.adjust(wanted.adjustments().unwrap()) && !playing.adjust(wanted.adjustments().unwrap()));
    playing.advance(110 * MS);
    let lights = playing.advance(112 * MS);
    assert!(lights[0][0] == 255.0 && lights[1][0] > 50.0, "{lights:?}");
}

#[test]
fn an_upload_with_no_room_for_all_its_controls_takes_those_that_have_a_value() {
    let effect = format!(
        "var table = [{}], red, green, blue
        export function sliderRed(v) {{ red = v }}
        export function sliderGreen(v) {{ green = v }}
        export function sliderBlue(v) {{ blue = table[v * 999] }}
        export function render() {{ rgb(red, green, blue) }}",
        "1,".repeat(1000)
    );
    let hardware = playing(&format!("{PLAIN}; {FAST}; microphone = true"), &[GREEN]);
    // A file's name is part of an upload's hash.
    let file = tempfile::Builder::new().suffix(".js").tempfile().unwrap();
    std::fs::write(&file, effect).unwrap();
    let [first, moved, other] = [("red", 0.2), ("red", 0.4), ("green", 0.4)].map(|(name, value)| {
        design::<Pixel>(&hardware).upload(file.path(), &vec![(name.to_owned(), vec![value])]).unwrap().1
    });
    let [before, after, other] = [&first, &moved, &other].map(|upload| upload.adjustments.as_ref().unwrap());
    assert_ne!(before.show_hash, other.show_hash);
    let message = after.since(before).unwrap().concat();
    let frames = modelled(&hardware, &sending(&[(40, &first.bytes), (90, &message)], 120));
    assert_eq!(first_leds(&frames), [[0, 255, 0], [51, 0, 0], [102, 0, 0]]);
}

#[test]
fn a_name_finds_the_control_that_takes_its_value_and_never_an_array() {
    let effect = "export var table = array(2), list = [1]\nvar red, green
        function triggerFlash() { red = 1 }
        export function sliderFlash(v) { red = v }
        export function sliderGreen(v = 1) {}
        export function sliderGreen(v = 0.4) { green = v }
        export function render() { rgb(red, green, 0) }";
    let with = |controls: &str| {
        let settings = format!("{PLAIN}; {FAST}; show = {{ effect = 'a.js', controls = {{ {controls} }} }}");
        project_with(&settings, &[("a.js", effect.as_bytes())])
    };
    assert_eq!(first_leds(&modelled(&with("flash = 0.2").unwrap(), &lasting(10 * MS))), [[51, 102, 0]]);
    assert!(with("table = 1").is_err() && with("list = 1").is_err());

    let hardware = playing(&format!("{PLAIN}; {FAST}"), &[GREEN]);
    let sent =
        [upload(&hardware, effect, &[]).bytes, control(&hardware, "flash", &[0.2]), control(&hardware, "flash", &[])];
    let frames = modelled(&hardware, &sending(&[(5, &sent[0]), (25, &sent[1]), (30, &sent[2])], 40));
    assert_eq!(first_leds(&frames)[1..], [[0, 102, 0], [51, 102, 0], [255, 102, 0]]);
}

#[test]
fn of_two_controls_that_differ_in_their_capitals_the_exact_one_is_set() {
    let variables = "export var a = 0.2, A = 0.4\nexport function render() { rgb(a, A, 0) }";
    let sliders = "export function sliderRed(v = 0.2) { a = v }\nexport function sliderRED(v = 0.4) { b = v }
        export function render() { rgb(a, b, 0) }";
    for (effect, name, wanted) in
        [(variables, "A", [51, 255, 0]), (variables, "a", [255, 102, 0]), (sliders, "RED", [51, 255, 0])]
    {
        let settings = format!("{PLAIN}; {FAST}; show = {{ effect = 'a.js', controls = {{ {name} = 1 }} }}");
        let hardware = project_with(&settings, &[("a.js", effect.as_bytes())]).unwrap();
        assert_eq!(first_leds(&modelled(&hardware, &lasting(10 * MS))), [wanted]);
        assert!(upload(&hardware, effect, &[(name, 1.0)]).adjustments.is_none());
    }
}

#[test]
fn two_controls_with_one_key_get_a_warning_and_a_value_for_either_an_error() {
    let effect = format!("export function sliderSizeVal(v) {{}}\nexport function sliderTailRate(v) {{}}\n{GREEN}");
    assert!(compiled(&effect).unwrap().report().to_string().contains("have the same key"));
    let load = |effect: &str| {
        project_with("show = { effect = 'a.js', controls = { tail_rate = 1 } }", &[("a.js", effect.as_bytes())])
    };
    assert!(load(&effect).unwrap_err().to_string().contains("`sliderTailRate` and `sliderSizeVal` have the same key"));
    assert!(load(&effect.replace("SizeVal", "Size")).is_ok());
}

#[test]
fn a_change_of_show_and_a_turn_of_the_knob_switch_the_lights_on() {
    let [red, blue] = ["1, 0, 0", "0, 0, 1"].map(|color| format!("export function render() {{ rgb({color}) }}"));
    let with_knob = |knob: &str| playing(&format!("{PLAIN}; {FAST}; knob = '{knob}'"), &[&red, &blue]);
    let hardware = with_knob("show");
    let off = encoded(&hardware, Command::Off);
    for bytes in
        [encoded(&hardware, Command::Next), encoded(&hardware, Command::Show(1)), upload(&hardware, &blue, &[]).bytes]
    {
        let frames = modelled(&hardware, &sending(&[(30, &off), (400, &bytes)], 800));
        assert_eq!([0.03, 0.4, 0.8].map(|seconds| light_at(&frames, seconds)), [[255, 0, 0], [0; 3], [0, 0, 255]]);
    }
    for (knob, wanted) in [("show", [0, 0, 255]), ("brightness", [255, 0, 0])] {
        let mut stimulus = sending(&[(30, &off)], 800);
        stimulus.surroundings.turns = vec![Turn { at_us: 400 * MS, steps: 1 }];
        let frames = modelled(&with_knob(knob), &stimulus);
        assert_eq!([0.4, 0.8].map(|seconds| light_at(&frames, seconds)), [[0; 3], wanted]);
    }
}
