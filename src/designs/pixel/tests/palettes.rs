//! A show's palette: its forms, its mistakes, and what the built-in effects make of it.

use super::support::*;
use crate::designs::pixel::PixelFamily;
use crate::designs::{Playlists, Programs};
use crate::led::color::Rgb;
use std::collections::HashSet;

const PLAIN: &str = "fps = 10; dither = false; current_limit_ma = 0";
const ONE_COLOR: &str = "its one colour is a control";
const WITHOUT_PALETTE: [(&str, &str); 4] = [
    ("solid", ONE_COLOR),
    ("wake-up", ONE_COLOR),
    ("white", "it is a white"),
    ("clock", "its hands are told apart by their colours"),
];
const RAMP: &str = "export function render(index) { paint(min(index / 4, 0.9999)) }";

fn played(settings: &str, files: &[(&str, &[u8])], seconds: u64) -> Vec<Vec<Rgb>> {
    pictures(modelled(&project_with(&format!("{PLAIN}; {settings}"), files).unwrap(), &lasting(seconds * 1000 * MS)))
}

/// Five LEDs of an effect, with a palette and some more lines.
fn painted(effect: &str, palette: &str, file: &str) -> Vec<[u8; 3]> {
    let files = [("a.js", effect.as_bytes()), ("p.json", file.as_bytes())];
    let shown = played(&format!("leds = 5; [[show]]; effect = 'a.js'; palette = {palette}"), &files, 1);
    shown[0].iter().map(|led| led.0).collect()
}

#[test]
fn every_form_of_a_palette_gives_its_colours() {
    let wanted = [[255, 0, 0], [191, 0, 64], [127, 0, 128], [64, 0, 191], [0, 0, 255]];
    let by_numbers = r#"{"palette":[0,255,0,0, 255,0,0,255]}"#;
    for (palette, file) in [
        ("['red', 'blue']", ""),
        ("[[1, 0, 0], '#00f']", ""),
        ("[[0, 'red'], [0.5, [0.5, 0, 0.5]], [1, 'Blue']]", ""),
        ("'Mine'; [palettes]; mine = ['red', 'blue']", ""),
        ("'fire'; [palettes]; fire = 'p.json'", by_numbers),
        ("'p.json'", by_numbers),
        ("'p.json'", "\u{feff}{\r\n  \"palette\": [0, \"FF0000\", 255, \"0000ff00\"]\r\n}\r\n"),
    ] {
        let shown = painted(RAMP, palette, file);
        assert!(
            shown.concat().iter().zip(wanted.concat()).all(|(got, wanted)| got.abs_diff(wanted) <= 1),
            "{palette}: {shown:?}"
        );
    }
    assert_eq!(painted(RAMP, "['lime']", ""), [[102, 255, 0]; 5]);
    let hard_edge = painted(RAMP, "[[0.3, 'red'], [0.3, 'blue']]", "");
    assert_eq!(hard_edge[1..3], [[255, 0, 0], [0, 0, 255]]);
}

#[test]
fn bulbs_are_unmixed_and_three_amounts_mix_three_colours() {
    let bulbs = "export function render(index) { paintColor(index - 3, index < 4, index == 4 ? 0.2 : 1) }";
    let [red, blue, black] = [[255, 0, 0], [0, 0, 255], [0; 3]];
    assert_eq!(painted(bulbs, "['red', 'black', 'blue']", ""), [red, black, blue, red, [0; 3]]);
    assert_eq!(
        painted(bulbs, "[[0, 'black'], [0.5, 'red'], [0.6, 'red'], [1, 'blue']]", ""),
        [blue, red, blue, red, [51; 3]]
    );
    let mixing = "export function render(index) { paintRgb(index == 0 || index == 3, index == 1, index >= 2) }";
    assert_eq!(painted(mixing, "['blue', 'red', 'green']", "")[..4], [blue, red, [0, 255, 0], [0, 255, 255]]);
}

#[test]
fn a_wrong_palette_is_an_error_at_its_line() {
    let many = format!("[{}]", "'red', ".repeat(65));
    for (palette, file, line, cause) in [
        ("[]", "", 4, "has no colours"),
        ("3", "", 4, "this is not a palette"),
        ("'red'", "", 4, "a palette lists its colours"),
        ("[;'red',;'ornage']", "", 6, "did you mean `orange`?"),
        ("[[0, 'red'],;[0.7, 'blue'],;[0.5, 'red']]", "", 6, "the stop at 0.5 comes after the one at 0.7"),
        ("[[0, 'red'], [255, 'blue']]", "", 4, "from 0 to 1"),
        ("[[0, 'red'], [nan, 'blue']]", "", 4, "from 0 to 1"),
        ("[[0, 'red'], 'blue']", "", 4, "both stops and plain colours"),
        ("[[255, 0, 0]]", "", 4, "this is not a colour"),
        (&many, "", 4, "64 is the most"),
        ("'mine'; [palettes]; mine = []", "", 6, "has no colours"),
        ("'fire'; [palettes]; leds = 30", "", 6, "is a setting, not a palette"),
        ("'nowhere.json'", "", 4, "nowhere.json"),
        ("'p.json'", "", 4, "p.json is not a palette"),
        ("'p.json'", r#"{"palette":[]}"#, 4, "lists no colours"),
        ("'p.json'", "{\"palette\":[0,255,0,0,\n255,0", 4, "at line 2"),
        ("'p.json'", r#"{"palette":[0,255,0,0, 255,0,0]}"#, 4, "stop 2 is not a place and a colour"),
        ("'p.json'", r#"{"palette":[0,300,0,0]}"#, 4, "stop 1 is not"),
        ("'p.json'", r#"{"palette":[9,"ff0000",8,"0000ff"]}"#, 4, "stop 2 is out of order"),
        ("'p.json'", r#"{"1":{"seg":[]}}"#, 4, "WLED's presets"),
    ] {
        let settings = format!("[[show]]; effect = 'fire'; palette = {palette}");
        let error = project_with(&settings, &[("p.json", file.as_bytes())]).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains(&format!("test.toml:{line}:")), "{palette}: {error}");
        assert_eq!(error.matches("error").count(), 1, "{error}");
    }
}

#[test]
fn each_effect_takes_a_palette_or_has_a_reason_not_to() {
    for effect in PixelFamily.built_ins() {
        let has_reason = WITHOUT_PALETTE.iter().any(|&(name, _)| name == effect.name);
        assert_eq!(PixelFamily.takes_palette(effect.text), !has_reason, "{}", effect.name);
        for layout in ["leds = 60", "leds = 100; width = 10"].into_iter().filter(|_| !has_reason) {
            // The brightest channel of nearly every lit LED is the palette's. White glints and the like have none.
            for (palette, own) in [("['#c00000', 'red']", 0), ("['green']", 1), ("[[0, 'black'], [0.5, 'blue']]", 2)] {
                let shown =
                    played(&format!("{layout}; show = {{ effect = '{}', palette = {palette} }}", effect.name), &[], 3);
                let colored = shown.concat().into_iter().map(|led| led.0).filter(|led| {
                    u16::from(*led.iter().max().unwrap()) > 2 * u16::from(*led.iter().min().unwrap()) + 12
                });
                let (right, wrong): (Vec<[u8; 3]>, Vec<[u8; 3]>) =
                    colored.partition(|led| led.iter().all(|&level| level <= led[own]));
                assert!(
                    right.len() > 20 && 4 * wrong.len() < right.len(),
                    "{} with {layout} and {palette}",
                    effect.name
                );
            }
        }
    }
}

#[test]
fn going_round_a_palette_leaves_no_seam() {
    let names = PixelFamily.palettes().into_iter().map(|(name, ..)| format!("'{name}'"));
    for palette in names.chain(["['red', 'black', 'blue']".to_owned(), "[[0.2, 'red'], [0.8, 'blue']]".to_owned()]) {
        for effect in ["rainbow", "flow"] {
            let shown = played(&format!("leds = 300; show = {{ effect = '{effect}', palette = {palette} }}"), &[], 3);
            let steps = |pair: &[Rgb]| (0..3).map(|channel| pair[0].0[channel].abs_diff(pair[1].0[channel])).max();
            let greatest = shown.iter().flat_map(|picture| picture.windows(2).filter_map(steps)).max();
            assert!(
                greatest < Some(24) && shown[9].iter().collect::<HashSet<_>>().len() > 50,
                "{effect} with {palette}"
            );
        }
    }
}
