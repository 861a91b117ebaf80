//! Random programs give the same when interpreted and when compiled.

use super::interpreter::{Interpreter, Value, WEIGH};
use super::layers::Stage;
use super::support::*;
use crate::designs::pixel::compiler::{Environment, Layer, parse};
use crate::designs::pixel::layout::map::ScanOrder;
use crate::support::diagnostic::Report;
use rand::Rng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

const FUNCTIONS: usize = 4;
/// Numbers of the effect's own, under names that the library has too.
const LIBRARY_NAMES: [&str; 8] = ["T0", "PI", "floor", "light", "$COUNT", "$readMap", "$heap", "$min"];
const INTERPRETED: &str = "for (var led = 0; led < 3; led++) renderPass(led, steady)
    var results = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
    for (led = 0; led < 14; led++) results[led] = result(led)";

struct Writer {
    random: ChaCha8Rng,
    globals: usize,
    /// How many more locals each function keeps live from its start to its end.
    live_locals: usize,
    in_function: bool,
    /// How many loops are open.
    loops: usize,
}

impl Writer {
    fn pick(&mut self, options: &str) -> String {
        options.split(' ').collect::<Vec<_>>().choose(&mut self.random).unwrap().to_string()
    }

    fn place(&mut self, depth: u32) -> String {
        match self.random.gen_range(0..6) {
            0 if depth > 0 => format!("list[{}]", self.expression(depth - 1)),
            1..=3 if self.in_function => self.pick("p q u v"),
            4 if self.random.gen_bool(0.4) => self.pick(&LIBRARY_NAMES.join(" ")),
            _ => format!("g{}", self.random.gen_range(0..self.globals)),
        }
    }

    fn expression(&mut self, depth: u32) -> String {
        let [a, b, c] = [(); 3]
            .map(|()| if depth > 0 && self.random.gen_bool(0.7) { self.expression(depth - 1) } else { self.leaf() });
        match self.random.gen_range(0..18) {
            0 => format!("({a} ? {b} : {c})"),
            1 => format!("({} {a})", self.pick("- ! ~")),
            2 => format!("({} {} {a})", self.place(depth), self.pick("= = += -= *= /= %= ^= <<=")),
            3 => format!("({})", self.pick("@++ --@").replace('@', &self.place(depth))),
            4 => format!("f{}({})", self.random.gen_range(0..FUNCTIONS), self.some_of([a, b, c])),
            5 => format!("all[{a} & 7]({})", self.some_of([b, c])),
            8 => format!("{}({})", self.pick("min max clamp floor mix weigh held"), self.some_of([a, b, c])),
            // `clamp` is a variable, which holds a function or a number.
            9 => format!("({} = all[{a} & {}], {b})", self.pick("held clamp"), self.pick("7 7 3")),
            10 => format!("(clamp = {a})"),
            11 => format!("stores[{a} & 1](list, {})", self.some_of([b, c])),
            6 => format!("({a}, {b})"),
            7 => format!("calm({a}, {})", self.leaf()),
            _ => format!("({a} {} {b})", self.pick("+ - * / % & | ^ << >> < <= > >= == != && || + *")),
        }
    }

    /// A list of arguments, which may be too short or too long.
    fn some_of<const N: usize>(&mut self, given: [String; N]) -> String {
        let count = if self.random.gen_bool(0.03) { 19 } else { self.random.gen_range(0..=N + 1) };
        let mut given = given.into_iter();
        (0..count).map(|_| given.next().unwrap_or_else(|| self.pick("1 2.5 g0"))).collect::<Vec<_>>().join(", ")
    }

    /// An expression of these names that changes nothing.
    fn formula(&mut self, depth: u32, names: &str) -> String {
        if depth == 0 {
            return self.pick(&format!("{names} {names} 0.3 2 7.1"));
        }
        let [a, b] = [(); 2].map(|()| self.formula(depth - 1, names));
        self.pick("(@+#) (@*#) (@/#) (@%#) (@<#?@:#) wave(@)+# hypot(@,#) pow(@,#)").replace('@', &a).replace('#', &b)
    }

    fn leaf(&mut self) -> String {
        match self.random.gen_range(0..5) {
            0 => self.pick("0 1 2 3 0.5 4 5 6 8 17 fixed late late steady steady list.length"),
            1 => format!("{:.4}", self.random.gen_range(0.0..12.0)),
            _ => self.place(1),
        }
    }

    fn statements(&mut self, depth: u32) -> String {
        (0..self.random.gen_range(1..4)).map(|_| self.statement(depth) + ";\n").collect()
    }

    fn statement(&mut self, depth: u32) -> String {
        let value = self.expression(1);
        match self.random.gen_range(0..9) {
            0 | 1 if depth > 0 => {
                format!("if ({value}) {{ {} }} else {{ {} }}", self.statements(depth - 1), self.statements(0))
            }
            2 if depth > 0 => {
                self.loops += 1;
                let (counter, body) = (format!("i{}", self.loops), self.statements(depth - 1));
                self.loops -= 1;
                format!("for (var {counter} = 0; {counter} < 3; {counter}++) {{ {body} }}")
            }
            3 if self.loops > 0 => format!("if ({value}) {}", self.pick("break continue")),
            4 if self.in_function => format!(
                "{} return {}",
                if self.random.gen_bool(0.8) { format!("if ({value})") } else { String::new() },
                self.leaf()
            ),
            _ => format!("{} = {value}", self.place(1)),
        }
    }

    /// Its functions call one another until a budget runs out.
    fn program(&mut self) -> String {
        let names: Vec<String> = (0..self.globals).map(|global| format!("g{global}")).collect();
        self.in_function = true;
        let function = |number: usize| {
            let each = |line: &dyn Fn(usize) -> String| (0..self.live_locals).map(line).collect::<String>();
            let (set, read) = (each(&|n| format!("var w{n} = p + {n};")), each(&|n| format!("u += u + w{n};")));
            // Saving hundreds of locals takes much of the memory, so only one function does, at one call.
            let body = if number == 0 && self.live_locals > 100 { String::new() } else { self.statements(2) };
            let (set, read) = if number == 0 { (set + "f1(q);", read) } else { Default::default() };
            format!(
                "function f{number}(p, q) {{ var u, v\nif (fuel-- < 0) return p;\n{set}\n{body}{read}return u + v }}\n"
            )
        };
        let functions: String = (0..FUNCTIONS).map(function).collect();
        let pass = self.statements(2);
        self.in_function = false;
        let starts: String =
            names.iter().enumerate().map(|(index, name)| format!("var {name} = {}\n", index as f64 * 0.75)).collect();
        let ends: Vec<String> =
            names.iter().take(8).cloned().chain((0..5).map(|place| format!("list[{place}]"))).collect();
        let result: String =
            ends.iter().enumerate().map(|(place, end)| format!("if (place == {place}) return {end}\n")).collect();
        format!(
            "var fuel = 40, fixed = 2.5, late, steady = 1, list = [1, 2, 3, 4.5, -5], held = weigh, clamp, {}
            var all = [f0, f1, f2, (a, b) => a - b, min, max, weigh, mix], stores = [arrayReplace, arrayReplaceAt]
            function calm(a, b) {{ if (a < b) return a * late - b * b * b + a * a; return a % 4 ? a - b - steady * 7 : b / a + a * b - (a ^ b) * (a | b) }}
            function renderPass(p, q) {{ var u, v\n{pass} }}
            function result(place) {{ var sum; {result}{} return sum }}
            {starts}{functions}{}late = 7; steady = g0 - 3; fuel = 20;\n{}",
            LIBRARY_NAMES.join(", "),
            names.iter().map(String::as_str).chain(LIBRARY_NAMES).map(|name| format!("sum += sum + sum + {name};")).collect::<String>(),
            self.statements(2),
            self.statements(2),
        )
    }
}

#[test]
fn the_compiled_code_gives_what_an_interpreter_of_the_tree_does() {
    // The last pass runs in the loop over the LEDs, so that work can be moved out of that.
    for seed in 0..500 {
        // Now and then there are more globals than registers.
        let globals = if seed % 30 == 0 { 600 } else { 5 };
        // And now and then more locals.
        let live_locals = [0, 0, 0, 25, 0, 0, 0, 0, 0, 0, 0, 440][seed as usize % 12];
        let text = Writer { random: random(seed), globals, live_locals, in_function: false, loops: 0 }.program();
        let mut report = Report::new(source(&format!("{text}{INTERPRETED}")));
        let module = parse::effect(&mut report);
        assert!(!report.has_errors(), "{report}");
        let interpreter = Interpreter::run(&module);
        let Value::Array(results) = interpreter.globals["results"] else { panic!() };
        let wanted: Vec<i32> = interpreter.arrays[results].iter().map(|value| value.number()).collect();
        let environment =
            Environment { exact_division: true, keeps_order: seed % 5 == 0, ..environment(3 + wanted.len()) };
        let layer = showing(&text, "index < 3 ? renderPass(index, steady) : result(index - 3)");
        assert_eq!(
            frame_of(Layer { extension: WEIGH.into(), ..layer }, &environment, Vec::new()).0[3..],
            wanted,
            "seed {seed}:\n{text}"
        );
    }
}

#[test]
fn a_quotient_by_a_constant_is_within_one_step_and_exact_where_it_can_be_written() {
    let mut random = random(1);
    for divisor in [
        2.0,
        2.5,
        3.0,
        0.25,
        0.375,
        1.5,
        1.9990234375,
        0.75,
        7.0,
        10.0,
        60.0,
        65.5,
        300.0,
        1024.0,
        4095.0,
        30_000.0_f64,
    ] {
        let mut dividends: Vec<i32> = (0..200).map(|_| random.r#gen::<i32>() >> random.gen_range(3..24)).collect();
        dividends.extend((-100..100).map(|times| ((f64::from(times) * divisor * 64.0).clamp(-2e9, 2e9)) as i32 * 2));
        let list: Vec<String> = dividends.iter().map(|&dividend| real(dividend).to_string()).collect();
        let got = values(
            &format!("var list = [{}]", list.join(",")),
            &format!("list[index] / {divisor}"),
            &environment(list.len()),
        );
        for (dividend, quotient) in dividends.into_iter().zip(got) {
            let wanted = f64::from(dividend) / divisor;
            let allowed = if wanted.fract() == 0.0 { 0.0 } else { 1.0 };
            assert!((f64::from(quotient) - wanted.trunc()).abs() <= allowed, "{dividend} / {divisor}");
        }
    }
}

#[test]
fn sharing_work_along_rows_and_columns_changes_no_picture() {
    // Each is a map's x and y for an LED of 8 × 6: along the rows; serpentine down the columns; and in two tiles.
    let wirings: [fn(usize) -> (usize, usize); 3] = [
        |led| (led % 8, led / 8),
        |led| (led / 6, if led / 6 % 2 == 0 { led % 6 } else { 5 - led % 6 }),
        |led| (led / 24 * 4 + led % 4, led % 24 / 4),
    ];
    let mut quicker = 0;
    for seed in 0..90 {
        let points: Vec<[u16; 2]> =
            (0..48).map(wirings[seed % 3]).map(|(x, y)| [(x * 0xFFFF / 7) as u16, (y * 0xFFFF / 5) as u16]).collect();
        let map: Vec<u8> = points.as_flattened().iter().flat_map(|along| along.to_be_bytes()).collect();
        let mut writer =
            Writer { random: random(seed as u64), globals: 5, live_locals: 0, in_function: false, loops: 0 };
        let mut term = |names: &str| writer.formula(3, names);
        let body = format!(
            "({} > {} ? {} : {}) + {} * {}",
            term("x"),
            term("y"),
            term("x"),
            term("y g0"),
            term("x y"),
            term("y")
        );
        let setup = format!(
            "var g0 = 2\n{}\nfunction render2D(index, x, y) {{ var all = {body} + g0++; {SHOW_ALL} }}",
            ["", "", "translate(0.1, g0)", "rotate(0.3)"][seed / 3 % 4]
        );
        let play = |scan_order: ScanOrder| {
            frame_of(layer(&setup), &Environment { dimensions: 2, scan_order, ..environment(48) }, map.clone())
        };
        let (shared, plain) = (play(ScanOrder::of(&points)), play(ScanOrder::default()));
        assert_eq!(shared.0, plain.0, "{setup}");
        quicker += usize::from(shared.1 < plain.1);
    }
    assert!(quicker > 60, "{quicker}");
}

#[test]
fn no_random_program_can_tell_that_it_is_a_layer() {
    let stage = Stage::new();
    for seed in 0..60 {
        let effects = [0, 1, 2].map(|place| {
            let mut writer =
                Writer { random: random(3 * seed + place), globals: 5, live_locals: 0, in_function: false, loops: 0 };
            let text = format!(
                "{}function beforeRender(delta) {{ fuel = 9; rotate(delta); setPerlinWrap(2 + {place}, 3, 3); prngSeed(g0) }}
                function render2D(index, x, y) {{
                    renderPass(index, x)
                    var all = result(index % 14) + {} + random(1) + prng(1) + perlin(9 * x, y, 0, 0) + time(0.03)
                    {SHOW_ALL}
                }}",
                writer.program(),
                writer.formula(2, "x y pixelCount"),
            );
            Layer { extension: WEIGH.into(), ..layer(&text) }
        });
        assert_eq!(stage.first_that_can_tell(effects, 3), None, "seed {seed}");
    }
}
