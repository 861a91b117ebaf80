//! Rules for pins, buttons and a remote; `for`, `then` and `power_on`. All on the model.

use super::script::*;
use super::support::*;
use crate::designs::pixel::compiler::{controls, runtime::Runtime};
use crate::designs::pixel::isa::{ARRAY_MARK, runtime_words};
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::effects;
use crate::designs::{Hardware, Uploader};
use crate::sim::stimulus::Action;

const CLOCK: &str = "rtc = true; time_zone = 'UTC'";

fn ruled(settings: &str, rules: &str) -> Hardware {
    colored(&format!("fps = 50; {settings}; rule = [{rules}]"), "")
}

#[test]
fn a_pin_fires_the_way_that_its_rule_says() {
    let rules = "{ pin = 26, do = 'next' }, { pin = 27, goes = 'high', do = 'level -10' }, { pin = 25, goes = 'either', do = 'toggle' }";
    plays(
        &ruled("", rules),
        "",
        "0.1 low 26; 0.1 low 27; 0.2 ? on green 100; 0.3 high 26; 0.3 high 27; 0.4 ? on green 90; 0.5 low 25; 0.6 ? off;
         0.7 high 25; 0.8 ? on; 0.9 low 26; 0.902 high 26; 1 ? on green",
    );
}

#[test]
fn a_for_runs_from_when_its_pin_goes_back_and_another_firing_does_not_restart_the_show() {
    let effect = "var n\nexport function beforeRender() { n++ }\nexport function render() { rgb(n / 255, 0, 0) }";
    let settings = "leds = 1; dither = false; fps = 20; fade_seconds = 0; power_on = 'off'
        show = [{ effect = 'solid' }, { effect = 'a.js' }]; rule = { pin = 26, do = ['show a', 'level 100'], for = 2 }";
    let hardware = project_with(settings, &[("a.js", effect.as_bytes())]).unwrap();
    let steps = "0.1 level 30; 0.5 low 26; 4 high 26; 5 low 26; 5.5 high 26; 7.3 ? on a 100; 8.2 ? off solid 30";
    plays(&hardware, "", steps);
    let frames = modelled(&hardware, &script(&hardware, "", steps));
    assert!((130..137).contains(&light_at(&frames, 7.3)[0]), "{:?}", light_at(&frames, 7.3));
}

#[test]
fn overlapping_fors_share_one_saved_state_which_a_timed_rule_changes() {
    let rules = "{ ir = 1, do = 'show green', for = 3 }, { ir = 2, do = ['show blue', 'level 20'], for = 1 }, { at = '12:00', do = 'level 70' }";
    plays(
        &ruled(&format!("{CLOCK}; ir = true"), rules),
        "2027-03-01T11:59:58",
        "0.1 level 50; 0.5 key 1; 1 key 2; 3 ? on blue 20; 4 ? on red 70",
    );
}

#[test]
fn a_button_with_a_held_rule_acts_on_release_and_only_lights_what_is_off() {
    let rules = "{ button = 'pattern', held = true, do = 'off' }, { button = 'brightness', do = 'level -25' }";
    plays(
        &ruled("", rules),
        "",
        "0.1 press pattern; 0.3 ? on green; 0.5 hold pattern; 1.3 ? on green; 1.6 ? off green; 2.2 ? off green;
         2.3 press brightness; 2.5 ? on green 100; 2.6 press brightness; 2.8 ? on green 75; 3 hold brightness; 4.3 ? off",
    );
}

#[test]
fn a_held_key_repeats_only_a_step_of_the_level_and_another_remote_can_be_shut_out() {
    let rules = "{ ir = 0x45, do = ['next', 'level -10'] }, { ir = 0x46, ir_address = 7, do = 'off' }";
    let statuses = plays(&ruled("ir = true", rules), "", "0.1 key 45 5; 1 ? on green 60; 1.1 key 46; 1.3 ? on");
    assert_eq!((statuses[1].ir, statuses[1].ir_address), (Some(0x46), Some(0)));
    plays(&ruled("ir = true; ir_address = 7", rules), "", "0.1 key 45; 0.3 ? on red 100");
}

#[test]
fn no_key_or_edge_is_lost_in_a_frame_of_over_a_second_or_while_a_show_loads() {
    let slow = "var large = array(9000)\nexport function render() { for (var i = 0; i < 30000; i++) for (var j = 0; j < 284; j++); }";
    let rules = "{ ir = 1, do = 'level -1' }, { pin = 26, goes = 'either', do = 'level -1' }, { button = 'pattern', do = 'level -1' }";
    let settings = format!("leds = 1; fps = 1; ir = true; show.effect = 'a.js'; rule = [{rules}]");
    let hardware = project_with(&settings, &[("a.js", slow.as_bytes())]).unwrap();
    let round = |n: u32| {
        let at = 0.021 + 0.21 * f64::from(n);
        format!("{at} key 1; {at} low 26; {} high 26; {at} press pattern;", at + 0.02)
    };
    let statuses = plays(&hardware, "", &format!("{} 1 next; 6 ? on a; 8 off", (0..20).map(round).collect::<String>()));
    assert!(statuses[0].fps < 1.0 && statuses[0].level.round() == 20.0, "{statuses:?}");
}

#[test]
fn a_then_takes_the_place_of_moving_on_and_on_begins_the_playlist() {
    let once = "[[show]]; name = 'Once'; effect = 'fire'; seconds = 1; playlist = false; then = ['level 40', 'off']";
    plays(
        &colored("fps = 50", once),
        "",
        "0.1 next; 0.2 show Once; 1.1 ? on Once 100; 2 ? off; 2.1 on; 2.3 ? on red 40",
    );
}

#[test]
fn only_what_a_person_chose_comes_back_after_a_power_cut() {
    let rules = "{ pin = 26, do = 'show blue', for = 60 }, { at = '12:00', do = 'level 10' }";
    plays(
        &ruled("remember = true; power_on = 'last'", rules),
        "",
        "0.1 time 2027-03-01T11:59:57; 0.2 next; 0.3 level 33.3; 0.5 off; 4 low 26; 4.1 high 26; 6 ? on blue 10; 7 cut;
         7.2 ? off green 33.3; 7.3 on; 9 cut; 9.2 ? on green 33.3",
    );
    plays(&ruled("remember = true", rules), "", "0.1 next; 0.2 off; 2 cut; 2.2 ? on green");
}

#[test]
fn a_faulty_effect_cannot_stop_the_rules_or_spoil_the_clock() {
    let words = runtime_words(false);
    let forged = f64::from((words.len() as u32) << 16 | ARRAY_MARK | words.start as u32) / 65536.0;
    let faults = [
        "export function render() { while (1); }".to_owned(),
        "while (1);\nexport function render() {}".to_owned(),
        "function f(x) { return f(x + 1) + x }\nexport function render() { f(0) }".to_owned(),
        format!("var a = {forged}\nexport function render() {{ for (var i = 0; i < 2048; i++) a[i] = -1 }}"),
    ];
    for fault in faults {
        let settings = format!(
            "leds = 1; {CLOCK}; show = [{{ effect = 'a.js' }}, {{ effect = 'solid', playlist = false }}]
            rule = [{{ at = '12:00', do = 'show solid' }}, {{ pin = 26, do = 'level -10' }}]"
        );
        let hardware = project_with(&settings, &[("a.js", fault.as_bytes())]).unwrap();
        let mut stimulus = script(&hardware, "2027-03-01T11:59:57", "1 low 26; 6.5 ?");
        // It would be caught up with `solid`, from the day before.
        stimulus.events.extend(script(&hardware, "", "0.1 show a").events);
        let statuses = modelled_statuses(&hardware, &stimulus);
        assert_wanted("6.5 ? on solid 90", &statuses);
        assert_eq!(statuses[0].time.as_deref(), Some("2027-03-01T12:00:03"), "{fault}");
    }
}

#[test]
fn with_every_part_and_the_most_rules_each_built_in_effect_uploads_with_all_its_controls() {
    let narrowed =
        "days = 'mon', dates = ['12-01', '01-06'], between = ['sunset', 'sunrise'], for = 5, do = 'control speed=1'";
    let rules = ["at = 'sunset + 1h'", "pin = 26", "button = 'pattern', held = true", "ir = 1"]
        .map(|own| format!("{{ {own}, {narrowed} }}"));
    let hardware = hardware(
        "pixel",
        &format!(
            "leds = 256; width = 16; microphone = true; transition = 'dissolve'; remember = true; power_on = 'last'; knob = 'brightness'
            shuffle = true; timer = {{ on = 5, off = 5 }}; ir = true; {CLOCK}; latitude = 51.5; longitude = 0
            show = {{ effect = 'fire', seconds = 9, then = 'off' }}; rule = [{}]",
            vec![rules.join(","); 12].join(",")
        ),
    );
    let pixel: &Pixel = design(&hardware);
    assert_eq!(pixel.shows[0].program.runtime, Runtime::Resident);
    // Catching those up, on the day when they lie furthest back, takes less than the longest frame.
    plays(&hardware, "2027-11-28T12:00:00", "1.9 ? on fire; 2 on");
    for name in effects::names() {
        let (_, upload) = pixel.upload(name.as_ref(), &Vec::new()).unwrap_or_else(|error| panic!("{name}: {error}"));
        let sliders =
            controls(&effects::built_in(name).unwrap().text).into_iter().filter(|control| control.kind == "slider");
        let moved = pixel.upload(name.as_ref(), &sliders.map(|slider| (slider.name, vec![0.7])).collect()).unwrap().1;
        // The hash of an upload that takes only some controls depends on which.
        assert_eq!(upload.adjustments.unwrap().show_hash, moved.adjustments.unwrap().show_hash, "{name}");
    }
}

#[test]
fn an_upload_plays_until_a_rule_changes_the_show() {
    let hardware = ruled("", "{ pin = 26, do = 'show blue' }");
    let mut stimulus = script(&hardware, "", "0.1 off; 0.8 ?; 0.9 low 26; 1.1 ?");
    stimulus.events.push(at(500 * MS, Action::Upload(upload(&hardware, GREEN, &[]).bytes)));
    let statuses = modelled_statuses(&hardware, &stimulus);
    assert!(statuses.iter().map(|status| (status.on, status.uploaded)).eq([(true, true), (true, false)]));
}
