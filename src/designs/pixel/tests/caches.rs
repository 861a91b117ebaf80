//! What is kept from call to call or from frame to frame changes no picture.

use super::script::script;
use super::support::*;
use crate::designs::Hardware;
use crate::designs::pixel::compiler::Environment;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::builder::ShowBuilder;
use rand::Rng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

/// Things that an effect does in some of its frames, or as a control moves. `@` stands for a number.
const CHANGES: [&str; 14] = [
    "",
    "resetTransform(); translate(@, -0.5)",
    "rotate(@)",
    "resetTransform(); scale(@, 2)",
    "steady = @",
    "table[1] = @",
    "table.mutate(own => own * 0.5 + size)",
    "stops[5] = @ % 1",
    "stops[4] = 0.1 + @ % 0.5",
    "alias[2] = @ % 1",
    "arrayReplaceAt(stops, 9, @ % 1, 0.5)",
    "setPalette(frames & 1 ? stops : others)",
    "setPerlinWrap(2 + @, 3, 4)",
    "helper = frames & 1 ? wave : triangle",
];

/// `pow` is left out, as its quicker form has other last bits.
const FORMULAS: [&str; 13] = [
    "(@ + #)",
    "(@ * #)",
    "(@ < # ? sqrt(@) : #)",
    "hypot(@, #)",
    "atan2(@, #)",
    "sin(@ - #)",
    "table[abs(@) % 3] + #",
    "helper(@) + #",
    "summed(@, #)",
    "perlin(@ * 3, #, steady, 1)",
    "perlin(x * 3, @, # * 0.1, 0)",
    "perlinFbm(x * 2 + @, y, #, 2, 0.5, 3)",
    "perlinRidge(x * 4, y + frames * 0.1, 0.5, 2 + steady, 0.5, 1, 1 + abs(@) % 3) + #",
];

fn formula(random: &mut ChaCha8Rng, depth: u32, names: &[&str]) -> String {
    if depth == 0 {
        return names.choose(random).unwrap().to_string();
    }
    let [a, b] = [(); 2].map(|()| {
        let depth = random.gen_range(0..depth);
        formula(random, depth, names)
    });
    // Noise can never be a table, so half of the formulas have none.
    let choices = if random.r#gen() { &FORMULAS[..] } else { &FORMULAS[..9] };
    choices.choose(random).unwrap().replace('@', &format!("({a})")).replace('#', &format!("({b})"))
}

fn effect(random: &mut ChaCha8Rng) -> String {
    let [in_frames, in_control, among_leds] =
        ["(frames * 0.13)", "v", "y"].map(|number| CHANGES.choose(random).unwrap().replace('@', number));
    let of_place = formula(random, 3, &["x", "y", "x", "y", "index / 64", "steady", "size", "0.3"]);
    let moving = formula(random, 2, &["x", "y", "frames * 0.07", "size", "steady"]);
    let (period, rare_led) = (random.gen_range(1..4), random.gen_range(0..400));
    let among_leds = if rare_led < 64 { format!("if (index == {rare_led}) {{ {among_leds} }}") } else { String::new() };
    let painting = if random.r#gen() { "paint(all, y + 0.5)" } else { SHOW_ALL };
    format!(
        "var frames = 0, size = 1, steady = 0.4, table = [0.2, 0.7, 1.5], helper = wave, i
        var stops = [0.1, 1, 0, 0, 0.4, 0, 1, 0.5, 0.9, 0, 0, 1], others = [0, 1, 1, 0, 1, 0, 0.3, 1], alias = stops
        setPalette(stops)
        function summed(a, b) {{ for (i = 0; i < 4; i++) {{ if (a > 2) break; if (i == b >> 16) continue; a += wave(b * i) }} return a + i }}
        export function sliderSize(v = 0.5) {{ size = v * 2; {in_control} }}
        export function beforeRender() {{ if (++frames % {period} == 0) {{ {in_frames} }} }}
        export function render2D(index, x, y) {{ {among_leds}\nvar all = {of_place} + {moving}; {painting} }}"
    )
}

fn has_tables(hardware: &Hardware) -> bool {
    design::<Pixel>(hardware).shows[0].program.executable.register_names.values().any(|name| name == "cached")
}

fn keep_small(hardware: &mut Hardware) {
    let design: &mut Pixel = design_mut(hardware);
    let builder = ShowBuilder { keeps_small: true, ..design.builder() };
    design.shows = vec![builder.join(&design.shows[0].layers, &design.playlist.shows[0]).unwrap()];
}

#[test]
fn random_shows_give_the_same_pictures_with_no_table_and_no_unrolling() {
    const SHOWS: [&str; 3] = [
        "{ effect = 'a.js' }",
        "{ layer = [{ effect = 'a.js' }, { effect = 'b.js', blend = 'add', opacity = 0.5 }] }",
        "{ layer = [{ effect = 'a.js', segment = 'start' }, { effect = 'b.js', segment = 'middle' }] }",
    ];
    let mut with_tables = 0;
    for seed in 0..90 {
        let mut random = random(seed);
        let [a, b] = [(); 2].map(|()| effect(&mut random));
        let settings = format!(
            "leds = 64; width = 8; serpentine = {}; fps = 10; dither = false; {FAST}; show = {}
            segments = {{ start = {{ start = 0, leds = 20 }}, middle = {{ x = 1, y = 3, width = 6, height = 4 }} }}",
            seed % 2 == 0,
            SHOWS[seed as usize % SHOWS.len()]
        );
        let mut hardware = project_with(&settings, &[("a.js", a.as_bytes()), ("b.js", b.as_bytes())]).unwrap();
        // Each command comes well between two frames.
        let stimulus = script(&hardware, "", "0.27 control size=0.8; 0.57 control size=0.1; 0.96 ?");
        let frames = |hardware: &Hardware| -> Vec<Vec<f64>> {
            measured(hardware, &stimulus).into_iter().map(|(_, values)| values).collect()
        };
        with_tables += usize::from(has_tables(&hardware));
        let eager = frames(&hardware);
        keep_small(&mut hardware);
        assert!(eager.len() >= 9 && eager == frames(&hardware), "seed {seed}:\n{a}\n{b}");
    }
    assert!(with_tables > 25, "{with_tables}");
}

#[test]
fn the_noise_keeps_its_values() {
    // From release 0c3e6b0, for the LEDs 0, 1 and 31.
    for (call, wanted) in [
        ("perlin(index / 9, 1.3, 0.4, 2)", [25835, 26054, -3080]),
        ("perlin(index / 16, index / 32, 0.2 + index / 64, 0)", [-4721, -2628, 3554]),
        ("perlinFbm(index / 16, 0.7, 0.3, 2, 0.5, 4)", [-19957, -19037, -12395]),
        ("perlinTurbulence(index / 16, index / 8, 0, 2, 0.5, 3)", [2, 19913, 8280]),
        ("perlinRidge(index / 16, 2.2, 0.6, 1.7, 0.5, 1, 10)", [24807, 24144, 52519]),
    ] {
        for keeps_small in [false, true] {
            let noise = values("", call, &Environment { keeps_small, ..environment(32) });
            assert_eq!([0, 1, 31].map(|led| noise[led]), wanted, "{call}");
        }
    }
}

#[test]
fn tables_take_only_the_words_that_a_dissolve_and_the_effects_own_arrays_leave() {
    let outcomes = [0, 8000, 9000, 10_000, 10_500, 11_000, 11_500, 12_000].map(|length| {
        let text = format!(
            "var own = array({length}), t
            export function beforeRender(delta) {{ own[t++ % 9] = delta }}
            export function render2D(index, x, y) {{ hsv(atan2(x, y) + t, hypot(x, y) + t, hypot(x - 1, y) * t) }}"
        );
        let settings = "leds = 1024; width = 32; transition = 'dissolve'; show = { effect = 'a.js' }";
        let mut hardware = project_with(settings, &[("a.js", text.as_bytes())]).unwrap();
        let dissolves = |hardware: &Hardware| {
            let design: &Pixel = design(hardware);
            let program = &design.shows[0].program;
            let environment = Environment { runtime: program.runtime, ..design.builder().environment() };
            environment.can_dissolve(program.executable.fixed_words)
        };
        let outcome = (has_tables(&hardware), dissolves(&hardware));
        keep_small(&mut hardware);
        assert_eq!(dissolves(&hardware), outcome.1, "{length}");
        outcome
    });
    assert!(outcomes[0] == (true, true) && outcomes.contains(&(false, true)), "{outcomes:?}");
}
