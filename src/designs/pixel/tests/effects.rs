//! The built-in effects and palettes.

use super::support::*;
use crate::designs::pixel::PixelFamily;
use crate::designs::pixel::host::profile::Profile;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::effects::names;
use crate::designs::{Playlists, Programs};
use crate::led::color::Rgb;
use std::collections::HashSet;

/// Those that have only so many pictures.
const FEW_PICTURES: [(&str, usize); 5] = [("solid", 1), ("gradient", 1), ("bulbs", 1), ("white", 1), ("strobe", 2)];

fn pictures(settings: &str, seconds: u64) -> Vec<Vec<Rgb>> {
    let hardware = hardware("pixel", &format!("fps = 10; dither = false; current_limit_ma = 0; {settings}"));
    let frames = collect(|sink| hardware.design.play_model(hardware.rate(), &lasting(seconds * 1000 * MS), sink));
    frames.into_iter().map(|(_, picture)| picture).collect()
}

#[test]
fn each_effect_lights_moves_and_differs_from_the_rest_on_every_layout() {
    assert!(PixelFamily.built_ins().len() >= 40);
    for layout in [
        "leds = 24",
        "leds = 24; layout = 'ring'",
        "leds = 300",
        "leds = 256; width = 16",
        "leds = 216; layout = 'cube'",
    ] {
        let mut seen = HashSet::new();
        for name in PixelFamily.built_ins().iter().map(|effect| effect.name) {
            let shown = pictures(&format!("{layout}; show = {{ effect = '{name}' }}"), 3);
            let is_lit = |picture: &Vec<Rgb>| picture.iter().flat_map(|led| led.0).any(|byte| byte > 24);
            assert!(shown.iter().filter(|picture| is_lit(picture)).count() >= 8, "{name} is dark with {layout}");
            let distinct = shown.iter().collect::<HashSet<_>>().len();
            let few = FEW_PICTURES.iter().find(|&&(own, _)| own == name);
            assert!(few.map_or(distinct >= 8, |&(_, count)| distinct == count), "{name} with {layout}");
            assert!(seen.insert(shown), "{name}");
        }
    }
}

#[test]
fn no_effect_gets_a_warning_on_one_led_or_on_the_most() {
    for (layout, watched_ms) in
        [("leds = 1", 1500), ("leds = 100; width = 20", 1500), ("strings = 16; leds = 256; layout = 'cube'", 60)]
    {
        let hardware = hardware("pixel", &format!("{layout}; fps = 30; dither = false"));
        let design: &Pixel = design(&hardware);
        for show in &design.shows {
            let mut said = Profile::of(design, show, watched_ms * MS).warnings().remove(0);
            said.diagnostics.retain(|warning| !warning.message.contains("lights no LED"));
            assert_eq!(said.to_string(), "", "{layout}");
        }
    }
}

/// A copy that has been edited gets its defaults called, where the built-in effect does not.
#[test]
fn each_controls_default_leaves_the_picture_as_it_is() {
    let mut without_default = Vec::new();
    for effect in PixelFamily.built_ins() {
        let unknown = PixelFamily.controls(effect.text).into_iter().filter(|control| control.defaults.is_none());
        without_default.extend(unknown.map(|control| format!("{} {}", effect.name, control.name)));
        for layout in ["leds = 60", "leds = 64; width = 8"] {
            let settings = format!("fps = 10; dither = false; current_limit_ma = 0; {layout}");
            let [original, copy] = [effect.text, &format!("{}// Edited.", effect.text)]
                .map(|text| modelled(&playing(&settings, &[text]), &lasting(1000 * MS)));
            let bytes = |frames: Frames| frames.into_iter().flat_map(|(_, picture)| picture).flat_map(|led| led.0);
            let difference = bytes(original).zip(bytes(copy)).map(|(a, b)| a.abs_diff(b)).max();
            assert!(difference.is_some_and(|steps| steps <= 1), "{} with {layout}: {difference:?}", effect.name);
        }
    }
    without_default.sort();
    assert_eq!(without_default, ["color-organ sets", "gradient upright"], "these depend on the LEDs");
}

#[test]
fn each_effect_has_controls_and_each_control_changes_it() {
    for effect in PixelFamily.built_ins() {
        let controls = PixelFamily.controls(effect.text);
        assert!(
            !controls.is_empty() && effect.summary().ends_with('.') && effect.text.lines().count() <= 50,
            "{}",
            effect.name
        );
        for control in controls {
            let values = match control.kind {
                "inputNumber" => ["40", "100"],
                "hsvPicker" | "rgbPicker" => ["[0.1, 1, 1]", "[0.7, 0.5, 0.5]"],
                _ => ["0", "1"],
            };
            let show = |value| {
                format!(
                    "leds = 64; width = 8; show = {{ effect = '{}', controls = {{ {} = {value} }} }}",
                    effect.name, control.name
                )
            };
            assert_ne!(
                pictures(&show(values[0]), 3),
                pictures(&show(values[1]), 3),
                "{} of {}",
                control.name,
                effect.name
            );
        }
    }
}

#[test]
fn the_plain_effects_have_the_colours_given_and_true_black_between() {
    let (red, blue) = (Rgb([255, 0, 0]), Rgb([0, 0, 255]));
    let show = |effect: &str, controls: &str| {
        pictures(&format!("leds = 60; show = {{ effect = '{effect}', controls = {{ {controls} }} }}"), 3)
    };
    assert_eq!(show("solid", "color = 'blue'")[0], [blue; 60]);
    let gradient = &show("gradient", "first = '#ff0000', second = 'blue'")[0];
    assert_eq!([gradient[0], gradient[59]], [red, blue]);
    for effect in ["chase", "twinkle", "sparkle", "snowfall"] {
        let leds = show(effect, "color = 'blue'").concat();
        assert!(leds.iter().all(|led| led.0[..2] == [0, 0]) && leds.iter().any(|led| led.0[2] > 200), "{effect}");
        assert!(2 * leds.iter().filter(|led| **led == Rgb::BLACK).count() > leds.len(), "{effect}");
    }
}

#[test]
fn bands_rise_and_snow_falls() {
    // How unlike each picture is to the one before, once that has been moved down by so many rows.
    let unlikeness = |shown: &[Vec<Rgb>], rows: isize| -> u64 {
        let unlike = |pair: &[Vec<Rgb>], led: usize| {
            u64::from(pair[1][led].0[2].abs_diff(pair[0][led.wrapping_add_signed(-16 * rows)].0[2]))
        };
        shown.windows(2).flat_map(|pair| (16..240).map(move |led| unlike(pair, led))).sum()
    };
    for (effect, falls) in [("rising-bands", false), ("snowfall", true)] {
        let shown = pictures(&format!("leds = 256; width = 16; show = {{ effect = '{effect}' }}"), 4);
        assert_eq!(unlikeness(&shown, 1) < unlikeness(&shown, -1), falls, "{effect}");
    }
}

#[test]
fn a_shows_palette_takes_the_place_of_the_effects_own() {
    let palettes = PixelFamily.palettes();
    let shown = palettes
        .iter()
        .map(|(name, ..)| pictures(&format!("leds = 24; show = {{ effect = 'ocean', palette = '{name}' }}"), 1));
    let shown: Vec<_> = shown.collect();
    assert!(palettes.len() >= 10 && shown.iter().collect::<HashSet<_>>().len() == palettes.len());
    let own = palettes.iter().position(|(name, ..)| *name == "ocean").unwrap();
    assert_eq!(shown[own], pictures("leds = 24; show = { effect = 'ocean' }", 1));
}

#[test]
fn the_wake_up_and_the_stairs_end_full_and_the_bar_has_its_percentage() {
    let show = |effect: &str, controls: &str| {
        pictures(&format!("leds = 20; show = {{ effect = '{effect}', controls = {{ color = 'red', {controls} }} }}"), 5)
    };
    let full = [Rgb([255, 0, 0]); 20];
    let waking = show("wake-up", "seconds = 2");
    assert!(waking[0][0].0[0] < 2 && waking[22..].iter().all(|picture| *picture == full));
    for (from_top, first, last) in [(false, 0, 19), (true, 19, 0)] {
        let stairs = show("stairs", &format!("seconds = 2, steps = 10, from_top = {from_top}"));
        assert!(stairs[10][first] == full[0] && stairs[10][last] == Rgb::BLACK && stairs[49] == full);
    }
    assert_eq!(show("bar", "percent = 35")[49].iter().filter(|led| led.0[0] > 128).count(), 7);
}

#[test]
fn the_built_in_playlist_never_leads_to_the_strobe() {
    let hardware = hardware("pixel", "leds = 1");
    let shows = &design::<Pixel>(&hardware).playlist.shows;
    let unlisted = names().zip(shows).filter(|(_, show)| !show.is_listed).map(|(name, _)| name);
    assert_eq!(unlisted.collect::<Vec<&str>>(), ["strobe"]);
}
