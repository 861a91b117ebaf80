//! What is said of patterns and settings.

use super::*;

fn checked(show: &str) -> String {
    let Outcome { out, err, .. } = run_in(folder_with(&[("a.glow", show)]).path(), "check a.glow");
    err + &out
}

#[test]
fn a_show_on_a_long_string_begins_at_once() {
    let folder =
        folder_with(&[("a.glow", "led all white"), ("b.glow", "blackout; led all white; blackout; led 0 red")]);
    for (show, engine) in [("a", "model"), ("b", "model"), ("b", "rtl")] {
        let trace =
            succeeds(&folder, &format!("sim ring --leds 256 --pattern {show}.glow --seconds 0.05 --engine {engine}"));
        assert!(trace.contains("0.255=efefef") && !trace.contains("0.0=ef0000"), "{show} {engine}");
    }
}

#[test]
fn what_would_look_wrong_is_warned_of() {
    assert!(
        checked("led 0 orange at 2%").contains("the LED gets #040000")
            && !checked("led 0 orange at 20%").contains("warning")
    );
    let fade = |step: u8| checked(&format!("forever {{ fade step {step}; led anywhere random; wait 5ms }}"));
    assert!(fade(2).contains("faintly lit") && !fade(1).contains("faintly lit"));
    assert!(!checked("forever { fade step 2; led 0 white; wait 5ms }").contains("warning"));
    assert!(checked("brightness 10%\nforever { fade; led all white; wait 10ms }").contains("`fade to 64`"));
    assert!(!checked("forever { fade to 64; led all white; wait 10ms }").contains("warning"));
}

#[test]
fn a_shows_length_is_the_time_after_which_its_lights_repeat() {
    assert!(checked("forever { fade step 2; led 0 red; wait 10ms }").contains("length:  2.13 s, then it repeats"));
    assert!(checked("forever { fade step 2; led anywhere random; wait 10ms }").contains("length:  for ever\n"));
}

#[test]
fn colours_and_times_are_worked_out_as_a_show_is_assembled() {
    let words = |show: &str| succeeds(&folder_with(&[("a.glow", show)]), "asm a.glow");
    let same = [
        ("led 0 0xFF0000", "led 0 red"),
        ("led 0 rgb(255, 0, 100%)", "led 0 magenta"),
        ("led 0 hsv(120, 100%, 1); led 1 hsv(50%, 1, 1); led 2 hsv(0, 0, 1)", "led 0 green; led 1 cyan; led 2 white"),
        ("led 0 mix(red, blue, 40%)", "led 0 #906"),
        ("repeat 1min / 400ms { wait 1s % 300ms }", "repeat 150 { wait 100ms }"),
        ("let i = 7\nled i % 4, 10 % 4, 9%(2 + 2), 20 % i red at 50%", "led 3, 2, 1, 6 red at 50 %"),
    ];
    same.into_iter().for_each(|(show, plain)| assert_eq!(words(show), words(plain), "{show}"));
    assert!(
        checked("led 0 rgb(300, 0, 0)").contains("each 0 to 255")
            && checked("led 1 % 0 red").contains("divides by zero")
    );
    assert!(checked("for i in 1..384 { led 0 red }").contains("has 384 words"));
}

#[test]
fn what_a_design_cannot_drive_is_said_with_the_way_out() {
    let folder = tempdir().unwrap();
    for line in
        ["emit ring --leds 300", "emit cube --leds 5000", "emit panel --set height=64", "emit cube --chip sk6812-rgbw"]
    {
        fails(&folder, line, 1, "`pixel`");
    }
    fails(&folder, "emit ring --chip tm1814", 2, "more than three channels");
    fails(&folder, "emit ring --set chip=ws2801", 1, "it is clocked");
    fails(&folder, "emit ring --set chip=ws2816", 1, "`pixel` drives every chip");
}

#[test]
fn a_spreadsheet_that_is_no_pattern_gets_one_error_and_a_shared_half_is_found() {
    let folder = folder_with(&[
        ("form.csv", "Result,,4000F00F\nSet colour,4,\nWait,1,Ticks\n,,Remark"),
        ("book.xlsx", "PK\x03\x04"),
        ("a_bright_hi.mem", "0:400F\n1:2000"),
        ("a_lo.mem", "0:F00F\n1:0000"),
        ("b_lo.mem", "0:F0F0\n1:0000"),
    ]);
    for (file, cause) in [("form.csv", "no column of words"), ("book.xlsx", "as CSV")] {
        let said = run_in(folder.path(), &format!("check {file}")).err;
        assert!(said.contains(cause) && said.matches("error").count() == 1, "{said}");
    }
    assert!(warns(&folder, "check a_bright_hi.mem").contains("paired with a_lo.mem"));
    assert_eq!(succeeds(&folder, "asm a_bright_hi.mem"), "400FF00F\n20000000\n");
}

#[test]
#[cfg(unix)]
fn escape_codes_in_a_file_or_in_its_name_stay_text() {
    let (name, effect) = ("a\x1b[2J.js", "export function render(i) { rgb(i, 0, 0) } // \x1b]0;title\x07 \u{9b}2J");
    let folder = folder_with(&[(name, effect), ("b\x1b[2J.js", "\x1b[2J"), ("c\x1b[2J.glow", "led 0 red")]);
    let lines = ["disasm", "disasm --pass tree", "check", "preview --seconds 0.1", "upload --port \x1b[2J"];
    for (line, name) in
        lines.into_iter().flat_map(|line| [name, "b\x1b[2J.js", "c\x1b[2J.glow"].map(|name| (line, name)))
    {
        let Outcome { out, err, .. } = run_in(folder.path(), &format!("{line} {name}"));
        assert!(!(out + &err).contains(['\x1b', '\x07', '\u{9b}']), "{line} {name:?}");
    }
    assert!(succeeds(&folder, &format!("disasm {name}")).contains("a\\u{1b}[2J.js"));
}

#[test]
fn where_an_input_or_a_host_decides_the_picture_the_current_is_the_most_that_it_can_draw() {
    let effect = "export function render(index) { var v = !digitalRead(26); rgb(v, v, v) }";
    let leds = "design = 'pixel'\nleds = 180\ncurrent_limit_ma = 10000";
    let (dim, dark) = ("{ effect = 'solid', controls = { color = '#100' } }", "{ effect = 'solid', opacity = 0 }");
    for (project, most) in [
        (format!("{leds}\nshow = {{ effect = 'a.js' }}\npins.gpio = [26]"), "9900 mA"),
        (format!("{leds}\nbrightness = 51\nmicrophone = true\nshow = {{ effect = 'level-meter' }}"), "1980 mA"),
        (format!("{leds}\nidle_seconds = 0\nshow = {dim}"), "9900 mA"),
        (format!("{leds}\nstrings = 2\nshow = {dark}"), "10.0 A"),
        ("design = 'cube'\nstrings = 1\nleds = 100".to_owned(), "5500 mA"),
        ("design = 'panel'\nmode = 'host'".to_owned(), "3840 mA"),
    ] {
        let folder = folder_with(&[("glowgate.toml", &project), ("a.js", effect)]);
        let Outcome { out, err, .. } = run_in(folder.path(), "check");
        assert!(out.contains(&format!("current: {most} at")) && err.contains("a supply of their own"), "{out}{err}");
        assert!(succeeds(&folder, "wiring").contains(&format!("can draw {most}")), "{project}");
    }
}

#[test]
fn frames_that_wait_for_the_dither_are_blamed_on_it() {
    let project = "design = 'pixel'\nstrings = 12\nleds = 144\nmicrophone = true\nshow = { effect = 'beat-chase' }";
    let folder = folder_with(&[("glowgate.toml", project)]);
    assert!(succeeds(&folder, "check").contains("set by the dither, which `dither = false` turns off"));
    let advised = succeeds(&folder, "check --set dither=false");
    assert!(advised.contains("120.0 frames a second, set by `fps`"), "{advised}");
}

#[test]
fn a_still_text_shrinks_to_fit_and_one_that_cannot_gets_a_warning() {
    let clock = |segment: &str| {
        let show = "show = { segment = 'a', text = '12:34', controls = { speed = 0 } }";
        let project = format!("design = 'pixel'\nchip = 'hub75'\nheight = 64\nsegments.a = {{ {segment} }}\n{show}");
        folder_with(&[("glowgate.toml", &project)])
    };
    let fitting = clock("height = 24");
    assert!(!warns(&fitting, "check").contains("text"));
    let trace = succeeds(&fitting, "sim --seconds 0.05");
    let columns =
        trace.split_whitespace().filter_map(|change| change.split_once('=')?.0.split_once('.')?.1.parse().ok());
    let columns: std::collections::BTreeSet<usize> = columns.collect();
    let glyphs = Vec::from_iter(&columns).chunk_by(|a, b| **a + 1 == **b).count();
    assert!(glyphs == 5 && columns.len() > 32, "{columns:?}");
    assert!(warns(&clock("width = 12, height = 24"), "check").contains("only its middle 12 show"));
    assert!(warns(&clock("height = 3"), "check").contains("need 6 rows of LEDs, and are squeezed into 3"));
    assert!(!warns(&clock("height = 6"), "check").contains("squeezed"));
    assert!(warns(&tempdir().unwrap(), "emit wand --leds 4 --text Hi").contains("squeezed into 4"));
}

#[test]
fn wleds_files_are_named_wherever_they_are_given() {
    let presets = r#"{"0":{},"1":{"n":"Porch","bri":90,"seg":[{"start":0,"stop":8,"fx":0,"col":[[255,80,0]]}]}}"#;
    for (text, cause) in [
        (presets, "WLED's presets"),
        (r#"{"rev":[1,0],"hw":{"led":{"total":30}}}"#, "WLED's settings"),
        (r#"{"palette":[0,255,0,0, 255,0,0,255]}"#, "WLED's palettes"),
    ] {
        let folder = folder_with(&[("a.json", text), ("ledmap.json", r#"{"map":[1,0]}"#)]);
        for line in
            ["check a.json", "emit ring --pattern a.json", "emit pixel --effect a.json", "emit pixel --set map=a.json"]
        {
            fails(&folder, line, 1, cause);
        }
        fails(&folder, "check ledmap.json", 1, "if it is a map");
    }
}

#[test]
fn a_list_of_chips_is_told_that_the_strings_share_one() {
    for design in ["pixel", "star", "cube"] {
        let line = format!("check {design} --strings 2 --set chip=['ws2812b','sk6812-rgbw']");
        let said = run_in(tempdir().unwrap().path(), &line).err;
        assert!(said.contains("all the strings share one chip") && !said.contains("quotes"), "{said}");
    }
}
