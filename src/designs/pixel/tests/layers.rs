//! Segments, layers and blends.

use super::support::*;
use crate::designs::pixel::compiler::{Environment, Layer};
use crate::designs::pixel::isa::Blend;
use crate::designs::pixel::layout::segment::{Run, Segment};
use crate::designs::pixel::model::painter::Color;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::effects::BUILT_IN;
use crate::designs::{Hardware, Language, Uploader};
use crate::led::color::Rgb;
use crate::settings::Settings;
use crate::sim::stimulus::{Action, Stimulus};

const PLAIN: &str = "dither = false; current_limit_ma = 0";
/// Red is the index, and green `pixelCount`.
const NUMBERED: &str = "export function render(index) { rgb((index + 1) / 255, pixelCount / 255, 0) }";

fn first_picture(hardware: &Hardware) -> Vec<Rgb> {
    modelled(hardware, &lasting(100 * MS)).remove(0).1
}

/// The frames of some layers on the LEDs of a project.
fn frames_on(project: &Pixel, layers: &[Layer], count: u64) -> Vec<Vec<Color>> {
    first_frames(layers, &project.builder().environment(), project.lights.map.bytes(), count)
}

/// Three segments of one matrix, and for each a project that has just such LEDs.
pub struct Stage {
    matrix: Hardware,
    segments: Vec<Segment>,
    /// With where the matrix shows each of its LEDs.
    alone: Vec<(Hardware, Vec<usize>)>,
}

impl Stage {
    pub fn new() -> Stage {
        let matrix = hardware(
            "pixel",
            "leds = 120; width = 12; serpentine = true
            segments = { a = { start = 3, leds = 17 }, b = { x = 2, y = 2, width = 8, height = 5 }, \
                c = { start = 84, leds = 35, mirror = true, reverse = true, group = 2 } }
            show = { layer = [{ effect = 'solid', segment = 'a' }, { effect = 'solid', segment = 'b' }, \
                { effect = 'solid', segment = 'c' }] }",
        );
        let listed = &design::<Pixel>(&matrix).playlist.shows[0].layers;
        let segments = listed.iter().map(|layer| layer.segment.clone().unwrap()).collect();
        let in_rectangle = |(y, x): (usize, usize)| 12 * y + if y % 2 == 0 { x } else { 11 - x };
        let alone = [
            ("leds = 17", (3..20).collect()),
            (
                "leds = 40; width = 8; serpentine = false",
                (0..40).map(|led| (2 + led / 8, 2 + led % 8)).map(in_rectangle).collect(),
            ),
            ("leds = 9", (0..9).map(|led| 118 - 2 * (8 - led)).collect()),
        ];
        Stage { matrix, segments, alone: alone.map(|(settings, leds)| (playing(settings, &[]), leds)).into() }
    }

    /// Gives the first of three effects that does not show in its segment what it shows alone.
    pub fn first_that_can_tell(&self, effects: [Layer; 3], frames: u64) -> Option<usize> {
        let placed = |(layer, segment): (&Layer, &Segment)| Layer { segment: Some(segment.clone()), ..layer.clone() };
        let layers: Vec<Layer> = effects.iter().zip(&self.segments).map(placed).collect();
        let together = frames_on(design(&self.matrix), &layers, frames);
        effects.into_iter().zip(&self.alone).position(|(effect, (project, leds))| {
            let seen = together.iter().map(|frame| leds.iter().map(|&led| frame[led]).collect::<Vec<Color>>());
            !seen.eq(frames_on(design(project), &[effect], frames))
        })
    }
}

#[test]
fn no_built_in_effect_can_tell_that_it_is_a_layer() {
    let stage = Stage::new();
    for first in 0..BUILT_IN.len() {
        // Now and then, one effect is there twice.
        let chosen = [first, first + first % 4, first + 7].map(|number| BUILT_IN[number % BUILT_IN.len()]);
        let told = stage.first_that_can_tell(chosen.map(|(_, text)| layer(text)), 8);
        assert_eq!(told.map(|place| chosen[place].0), None, "in segment {told:?}");
    }
}

#[test]
fn a_run_is_grouped_reversed_and_mirrored_in_that_order() {
    let cases = [
        ("leds = 5", "0 1 2 3 4 5 0 0 0", 5),
        ("leds = 5, reverse = true", "0 5 4 3 2 1 0 0 0", 5),
        ("leds = 5, mirror = true", "0 1 2 3 2 1 0 0 0", 3),
        ("leds = 6, mirror = true, reverse = true", "0 3 2 1 1 2 3 0 0", 3),
        ("leds = 7, group = 3", "0 1 1 1 2 2 2 3 0", 3),
        ("leds = 8, group = 3, reverse = true", "0 3 3 3 2 2 2 1 1", 3),
        ("leds = 7, group = 3, mirror = true", "0 1 1 1 2 1 1 1 0", 2),
        ("leds = 1, mirror = true", "0 1 0 0 0 0 0 0 0", 1),
    ];
    for (run, wanted, count) in cases {
        // Adding shows an LED that is painted twice.
        for blend in ["normal", "add"] {
            let settings = format!(
                "leds = 9; {PLAIN}; segments.s = {{ start = 1, {run} }}
                show.layer = [{{ effect = 'a.js', segment = 's', blend = '{blend}' }}]"
            );
            let picture = first_picture(&project_with(&settings, &[("a.js", NUMBERED.as_bytes())]).unwrap());
            let reds: Vec<String> = picture.iter().map(|led| led.0[0].to_string()).collect();
            assert_eq!((reds.join(" ").as_str(), picture[1].0[1]), (wanted, count), "{run}");
        }
    }
}

#[test]
fn a_rectangle_is_a_plain_matrix_however_the_leds_are_wired() {
    for wiring in [
        "serpentine = false",
        "serpentine = true; first_corner = 'bottom-right'",
        "serpentine = true; wired_by = 'columns'",
        "serpentine = true; tiles = [2, 2]",
        "serpentine = true; wired_by = 'columns'; tiles = [2, 1]; first_corner = 'top-right'",
    ] {
        let settings = format!(
            "leds = 96; width = 12; {wiring}; {PLAIN}; segments.s = {{ x = 3, y = 1, width = 7, height = 6 }}
            show = {{ effect = 'a.js', segment = 's' }}"
        );
        let hardware = project_with(&settings, &[("a.js", NUMBERED.as_bytes())]).unwrap();
        let (picture, matrix) = (first_picture(&hardware), &design::<Pixel>(&hardware).lights.map.matrix);
        for (led, &(x, y)) in matrix.as_ref().unwrap().cells.iter().flatten().enumerate() {
            let wanted = if (3..10).contains(&x) && (1..7).contains(&y) { 7 * (y - 1) + x - 2 } else { 0 };
            assert_eq!(usize::from(picture[led].0[0]), wanted, "{wiring}");
        }
    }
}

fn reds_in_segment(leds: &str, keys: &str) -> Vec<u8> {
    let settings =
        format!("leds = {leds}; {PLAIN}; segments.s = {{ {keys} }}; show = {{ effect = 'a.js', segment = 's' }}");
    first_picture(&project_with(&settings, &[("a.js", NUMBERED.as_bytes())]).unwrap())
        .iter()
        .map(|led| led.0[0])
        .collect()
}

#[test]
fn a_run_with_a_width_is_a_matrix() {
    assert_eq!(reds_in_segment("8", "start = 1, leds = 6, width = 3, serpentine = true"), [0, 1, 2, 3, 6, 5, 4, 0]);
    assert_eq!(
        reds_in_segment("4", "start = 0, width = 2, wired_by = 'columns', first_corner = 'top-right'"),
        [2, 4, 1, 3]
    );
    for (keys, cause) in [("width = 4", "whole rows of 4"), ("width = 3, group = 2", "which has no `group`")] {
        let settings = format!("leds = 9; segments.s = {{ leds = 6, {keys} }}; show = {{ text = 'a' }}");
        let error = project_with(&settings, &[]).map(drop).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn spacing_leaves_out_leds_after_each_group() {
    assert_eq!(reds_in_segment("6", "start = 1, spacing = 1"), [0, 1, 0, 2, 0, 3]);
    assert_eq!(reds_in_segment("7", "group = 2, spacing = 1, reverse = true"), [3, 3, 0, 2, 2, 0, 1]);
    assert_eq!(reds_in_segment("9", "spacing = 2, mirror = true"), [1, 0, 0, 2, 0, 2, 0, 0, 1]);
    let settings = format!(
        "leds = 4; {PLAIN}; segments = {{ even = {{ spacing = 1 }}, odd = {{ start = 1, spacing = 1 }} }}
        show.layer = [{{ effect = 'a.js', segment = 'odd' }}, {{ effect = 'a.js', segment = 'even' }}]"
    );
    let interleaved = first_picture(&project_with(&settings, &[("a.js", NUMBERED.as_bytes())]).unwrap());
    assert!(interleaved.iter().map(|led| led.0[0]).eq([1, 1, 2, 2]));
}

/// Between them, every pair of seven levels, 0 and 1 among those.
const BELOW: &str = "export function render(index) { var level = index % 7 / 6; rgb(level, 1 - level, 0.3) }";
const ABOVE: &str =
    "export function render(index) { var level = floor(index / 7) / 6; rgb(level, level * level, level / 2) }";

fn formula(blend: Blend, a: f64, b: f64, is_black: bool) -> f64 {
    match blend {
        Blend::Normal => a,
        Blend::Add => (a + b).min(1.0),
        Blend::Multiply => a * b,
        Blend::Lighten => a.max(b),
        Blend::Screen => a + b - a * b,
        Blend::Difference => (a - b).abs(),
        Blend::Stencil => {
            if is_black {
                b
            } else {
                a
            }
        }
    }
}

#[test]
fn each_blend_follows_its_formula() {
    let frame = |layers: &[Layer]| first_frames(layers, &environment(49), Vec::new(), 2).remove(1);
    let (below, above, light) =
        (frame(&[layer(BELOW)]), frame(&[layer(ABOVE)]), |level: u16| f64::from(level) / 65535.0);
    for (blend, opacity) in
        Blend::ALL.into_iter().flat_map(|blend| [1.0, 0.75, 0.3, 0.0].map(|opacity| (blend, opacity)))
    {
        let upper = Layer { blend, opacity, ..layer(ABOVE) };
        for (shown, below) in
            [(frame(&[layer(BELOW), upper.clone()]), below.clone()), (frame(&[upper]), vec![[0; 3]; 49])]
        {
            for (led, channel) in (0..49).flat_map(|led| [(led, 0), (led, 1), (led, 2)]) {
                let (a, b) = (light(above[led][channel]), light(below[led][channel]));
                let wanted = b + opacity * (formula(blend, a, b, above[led] == [0; 3]) - b);
                let allowed = if opacity == 0.3 { 1e-3 } else { 1e-4 };
                assert!((light(shown[led][channel]) - wanted).abs() < allowed, "{blend:?}, {opacity}: {a} on {b}");
            }
        }
    }
}

#[test]
fn a_layer_that_lies_partly_on_another_blends_with_black_elsewhere() {
    let settings = format!(
        "leds = 4; {PLAIN}; segments = {{ low = {{ leds = 2 }}, high = {{ start = 1, leds = 2 }} }}
        show.layer = [{{ effect = 'solid', segment = 'low', controls = {{ color = 'blue' }} }}, \
            {{ effect = 'solid', segment = 'high', blend = 'add', opacity = 0.25, controls = {{ color = 'red' }} }}]"
    );
    let frames = changes(modelled(&hardware("pixel", &settings), &lasting(100 * MS)));
    assert!(frames.len() == 1 && frames[0].1 == [[0, 0, 255], [64, 0, 255], [64, 0, 0], [0; 3]].map(Rgb), "{frames:?}");
}

#[test]
#[ignore = "needs Verilator"]
fn each_blend_is_the_models_at_the_pins() {
    let blends = ["normal", "add", "multiply", "lighten", "screen", "difference", "stencil"];
    let mut settings = format!("strings = 7; leds = 49; white_balance = [1, 0.9, 0.6]; {PLAIN}\n[segments]\n");
    let mut layers = "[[show]]\n[[show.layer]]\neffect = 'below.js'\n".to_owned();
    for (number, blend) in blends.into_iter().enumerate() {
        settings += &format!("{blend} = {{ start = {}, leds = 49 }}\n", 49 * number);
        layers +=
            &format!("[[show.layer]]; effect = 'above.js'; segment = '{blend}'; blend = '{blend}'; opacity = 0.8\n");
    }
    let files = [("below.js", BELOW.as_bytes()), ("above.js", ABOVE.as_bytes())];
    let frames = on_verilog(&project_with(&(settings + &layers), &files).unwrap(), 40 * MS);
    let strings: std::collections::HashSet<&[Rgb]> = frames[2].1.chunks(49).collect();
    assert_eq!(strings.len(), blends.len());
}

/// Red on the left, half transparent in the middle, and clear on the right.
fn overlay() -> Vec<u8> {
    let picture = image::RgbaImage::from_fn(3, 1, |x, _| image::Rgba([255, 0, 0, [255, 128, 0][x as usize]]));
    let mut bytes = std::io::Cursor::new(Vec::new());
    picture.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

#[test]
fn what_is_transparent_in_a_picture_lets_the_layer_below_through() {
    let settings = format!(
        "leds = 3; {PLAIN}; show.layer = [{{ effect = 'solid', controls = {{ color = 'blue' }} }}, {{ image = 'a.png' }}]"
    );
    let picture = first_picture(&project_with(&settings, &[("a.png", &overlay())]).unwrap());
    assert_eq!([picture[0], picture[2]], [[255, 0, 0], [0, 0, 255]].map(Rgb));
    assert!(matches!(picture[1].0, [127 | 128, 0, 127 | 128]), "{picture:?}");
}

#[test]
#[ignore = "needs Verilator"]
fn eight_layers_of_every_kind_cross_from_string_to_string_at_the_pins() {
    let settings =
        "strings = 4; leds = 48; width = 16; serpentine = true; reverse = [false, true, false, false]; fps = 100
        [segments]
        across = { start = 40, leds = 31, mirror = true }
        groups = { start = 90, leds = 60, reverse = true, group = 4 }
        banner = { x = 1, y = 2, width = 14, height = 8 }
        corner = { x = 10, y = 8, width = 6, height = 4 }
        [[show]]
        [[show.layer]]; effect = 'plasma'; opacity = 0.5
        [[show.layer]]; effect = 'fire'; segment = 'across'
        [[show.layer]]; effect = 'fire'; segment = 'groups'; blend = 'screen'
        [[show.layer]]; image = 'a.gif'; segment = 'corner'; fit = 'cover'; blend = 'lighten'
        [[show.layer]]; sequence = 'a.fseq'; segment = 'groups'; blend = 'difference'
        [[show.layer]]; image = 'a.png'; segment = 'banner'; opacity = 0.4
        [[show.layer]]; text = 'Hi'; segment = 'banner'
        [[show.layer]]; effect = 'sparkle'; blend = 'add'";
    let read = |path: &str| std::fs::read(path).unwrap();
    let (gif, sequence) = (read("docs/images/fire.gif"), read("tests/fuzzed/fseq/taken-plain"));
    let hardware = project_with(settings, &[("a.gif", &gif), ("a.fseq", &sequence), ("a.png", &overlay())]).unwrap();
    assert!(changes(on_verilog(&hardware, 120 * MS)).len() > 8);
    let (reports, summary) = design::<Pixel>(&hardware).check_layered().remove(0);
    assert!(reports.iter().all(|report| report.diagnostics.is_empty()));
    let shares = summary.lines().filter(|line| !line.contains("line ")).filter_map(|line| line.split_once(" %  "));
    let shares: Vec<u32> = shares.map(|(share, _)| share.trim().parse().unwrap()).collect();
    assert!(
        shares.len() == 9 && (91..=100).contains(&shares.iter().sum::<u32>()) && shares[0] > shares[3],
        "{summary}"
    );
}

#[test]
#[ignore = "needs Verilator"]
fn text_lies_over_an_effect_on_a_panel() {
    let panel = "chip = 'hub75'; width = 64; height = 64; fps = 20; segments.banner = { y = 20, height = 16 }";
    let text = "{ text = 'Hi', segment = 'banner', controls = { speed = 0 } }";
    let show = |layers: &str| hardware("pixel", &format!("{panel}; show.layer = [{layers}]"));
    let both = on_verilog(&show(&format!("{{ effect = 'plasma' }}, {text}")), 90 * MS).remove(0).1;
    let (plasma, letters) = (first_picture(&show("{ effect = 'plasma' }")), first_picture(&show(text)));
    let lit: Vec<usize> = (0..4096).filter(|&led| letters[led] != Rgb::BLACK).collect();
    assert!(lit.len() > 40 && lit.iter().all(|led| (20..36).contains(&(led / 64)) && (16..48).contains(&(led % 64))));
    assert!(lit[lit.len() - 1] / 64 - lit[0] / 64 >= 12, "the letters are nearly as high as their segment");
    assert!((0..4096).all(|led| both[led] == if lit.contains(&led) { letters[led] } else { plasma[led] }));
}

#[test]
#[ignore = "needs Verilator"]
fn a_show_of_layers_can_be_uploaded_unless_it_has_a_clip() {
    let toml = "design = 'pixel'\nleds = 4\nbaud = 2000000\ndither = false\nsegments.end.start = 3\nshow = [
        { effect = 'solid' },
        { layer = [{ effect = 'solid', controls.color = 'blue' }, { effect = 'solid', controls.color = 'red', segment = 'end' }] },
        { layer = [{ effect = 'solid' }, { image = 'docs/images/fire.gif', opacity = 0.5 }] }]";
    let hardware = project_in(".".as_ref(), toml).unwrap().hardware;
    let upload = |index: usize| {
        let mut settings = Settings::parse(source(toml), ".".as_ref()).unwrap();
        design::<Pixel>(&hardware).upload_show(&mut settings, index).map(|(_, upload)| upload.bytes)
    };
    let stimulus = Stimulus { events: vec![at(10 * MS, Action::Upload(upload(1).unwrap()))], ..lasting(40 * MS) };
    let (blue, red) = (Rgb([0, 0, 255]), Rgb([255, 0, 0]));
    assert_eq!(changes(refreshes(&hardware, &stimulus, On::Verilog))[1].1, [blue, blue, blue, red]);
    assert!(upload(2).unwrap_err().to_string().contains("cannot be uploaded"));
}

#[test]
fn mistakes_are_reported_at_their_line() {
    let said = |settings: &str, effect: &str| {
        let error = project_with(&format!("leds = 4090\n{settings}"), &[("a.js", effect.as_bytes())]).unwrap_err();
        format!("{error:#}")
    };
    let hungry =
        "var a = array(pixelCount), b = array(pixelCount)\nexport function render(i) { rgb(a[i]++, b[i]++, 0) }";
    let twice = "[[show]]; [[show.layer]]; effect = 'a.js'; [[show.layer]]; effect = 'a.js'";
    let cases = [
        ("[[show]]; effect = 'fire'; segment = 'roof'", "", ["test.toml:5:", "there is no segment `roof`"]),
        ("[segments]; roof = { start = 5, leds = 0 }", "", ["test.toml:4:", "`roof` is empty"]),
        ("[segments]; roof = { start = 4080, leds = 11 }", "", ["test.toml:4:", "`leds` is 10 at most"]),
        (
            "[[show]]; [[show.layer]]; effect = 'solid'; controls = { colour = 'red' }",
            "",
            ["test.toml:6:", "for short, color"],
        ),
        ("[[show]]; effect = 'fire'; controls = { speed = 'fast' }", "", ["test.toml:5:", "`speed` must be a number"]),
        ("[[show]]; effect = 'fire'; segment = ['a', 'b']", "", ["test.toml:5:", "a layer has one segment"]),
        ("[segments]; roof = { start = 5, stop = 9 }", "", ["test.toml:4:", "give `leds`"]),
        ("transition = 0.7", "", ["test.toml:3:", "`fade_seconds`"]),
        (twice, hungry, ["test.toml:3:", "for layer 2, "]),
        (twice, &hungry.replace("(pixelCount)", "(9000)"), ["a.js:1:", "this effect needs"]),
        (
            "[[show]]; [[show.layer]]; effect = 'fire'; [[show.layer]]; effect = 'a.js'",
            "\nrender = () => sped",
            ["a.js:2:", "`sped`"],
        ),
    ];
    for (settings, effect, wanted) in cases {
        let said = said(settings, effect);
        assert!(wanted.iter().all(|part| said.contains(part)), "{said}");
    }
}

#[test]
fn a_setting_that_cannot_do_what_was_meant_gets_a_warning_at_its_line() {
    let said = |show: &str| {
        let toml = format!(
            "design = 'pixel'\nleds = 256\nwidth = 16\nsegments.a.height = 8\n[[show]]\n{}",
            show.replace(';', "\n")
        );
        let project = project_in(".".as_ref(), &toml).unwrap();
        let played = design::<Pixel>(&project.hardware).check_layered().into_iter().flat_map(|(reports, _)| reports);
        project.reports().cloned().chain(played).map(|report| report.to_string()).collect::<String>()
    };
    let cases = [
        ("effect = 'solid'; controls.color = [255, 128, 0]", "test.toml:7:", "write \"#ff8000\""),
        ("effect = 'fire'; controls = { speed = 128 }", "test.toml:7:", "`speed` goes from 0 to 1"),
        ("effect = 'solid'; palette = 'ocean'", "test.toml:6:", "never calls `paint`"),
        (
            "[[show.layer]]; effect = 'fire'; segment = 'a'; [[show.layer]]; effect = 'sparkle'",
            "test.toml:7:",
            "layer 2 covers",
        ),
    ];
    for (show, place, wanted) in cases {
        assert!(said(show).contains(place) && said(show).contains(wanted), "{}", said(show));
    }
    for show in [
        "layer = [{ effect = 'fire' }, { effect = 'sparkle', segment = 'a' }]",
        "text = 'Hi'; segment = 'a'; controls = { speed = 0 }",
        "effect = 'cross-fade'; controls = { seconds = '5min' }",
    ] {
        assert_eq!(said(show), "");
    }
}

#[test]
fn a_warning_from_playing_is_in_its_own_layers_text() {
    let effect = "var a = [1]\n\nexport function render(index) { rgb(a[index], 0, 0) }";
    let settings = "leds = 4; show.layer = [{ effect = 'fire' }, { effect = 'a.js', blend = 'add' }]";
    let hardware = project_with(settings, &[("a.js", effect.as_bytes())]).unwrap();
    let (reports, _) = design::<Pixel>(&hardware).check_layered().remove(0);
    assert!(reports[0].diagnostics.is_empty() && reports[1].to_string().contains("a.js:3:37"), "{}", reports[1]);
}

#[test]
fn a_layer_costs_cycles_only_for_its_own_leds() {
    let cycles = |leds: usize, upper: Option<Blend>| {
        let segment = Some(Segment::Run(Run::plain(10, 100)));
        let lower = Layer { opacity: 0.5, ..layer(GREEN) };
        let layers: Vec<Layer> =
            [lower].into_iter().chain(upper.map(|blend| Layer { blend, segment, ..layer(GREEN) })).collect();
        let mut machine = machine(&layers, &Environment { leds, ..environment(0) }, Vec::new());
        machine.run(u64::MAX, &mut ());
        machine.cycle
    };
    let alone = {
        let mut machine = machine(&[layer(GREEN)], &environment(4000), Vec::new());
        machine.run(u64::MAX, &mut ());
        machine.cycle
    };
    assert!(cycles(4000, None) - alone < 20 * 4000, "the last pass is all that an opacity adds");
    let added = |leds: usize| cycles(leds, Some(Blend::Screen)) - cycles(leds, None);
    assert!(added(200).abs_diff(added(4000)) < 10 && added(200) < 20 * 100, "{}", added(200));
}
