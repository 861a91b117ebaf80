//! Names, calls through values, and programs that are large in one way or another.

use super::support::*;
use crate::designs::Language;
use crate::designs::pixel::compiler::ir::verify::verify;
use crate::designs::pixel::compiler::ir::{Inst, Op, Operand, Program, Routine};
use crate::designs::pixel::compiler::syntax::{Module, Tree};
use crate::designs::pixel::compiler::{Environment, Layer, bind, compile, library, parse};
use crate::designs::pixel::isa::{HaltReason, MEMORY_WORDS};
use crate::designs::pixel::settings::Pixel;
use crate::support::diagnostic::Report;

fn value(setup: &str, expression: &str) -> f64 {
    real(values(setup, expression, &environment(1))[0])
}

/// The first frame of an effect on two LEDs, as a trace has it.
fn first_frame(text: &str) -> Vec<String> {
    let hardware = playing("leds = 2; dither = false", &[text]);
    let frames = collect(|sink| hardware.design.play_model(hardware.rate(), &lasting(60 * MS), sink));
    frames[0].1.iter().map(|led| led.0.iter().map(|byte| format!("{byte:02x}")).collect()).collect()
}

#[test]
fn an_effects_names_never_collide_with_the_librarys() {
    let cases = [
        (include_str!("cases/shadow-table.js"), "bf0000"),
        (include_str!("cases/var-t0.js"), "000080"),
        (include_str!("cases/readmap.js"), "bf0000"),
        (include_str!("cases/indirect-stale.js"), "400000"),
        (include_str!("cases/indirect-default.js"), "ff0000"),
        (include_str!("cases/tiny-inline.js"), "000000"),
    ];
    for (text, color) in cases {
        assert_eq!(first_frame(text), [color; 2], "{text}");
    }
}

#[test]
fn every_name_of_the_librarys_is_free_for_an_effect() {
    let mut tree = Tree::default();
    let device = library::add_device(&mut tree, &environment(1), &[]);
    let library = library::add_built_ins(&mut tree, &device, &environment(1), &layer(""), &Module::default(), true);
    let frame_loop = ["$play", "$render", "$beforeRender", "$renderAt", "$renderLed", "$keepSchedule"];
    let names: Vec<&str> = library.scope.names().chain(frame_loop).filter(|name| *name != "rgb").collect();
    assert!(names.len() > 200 && names.contains(&"$readMap"));
    let sum =
        |term: &dyn Fn(&str) -> String| names.iter().map(|name| format!("sum += {}\n", term(name))).collect::<String>();
    let variables = format!("var sum, {}\n{}", names.join(", "), sum(&|name| format!("{name}++ + {name}")));
    assert_eq!(value(&variables, "sum + (1 << sum / sum) + [2][0] ** 2"), names.len() as f64 + 6.0);
    let recursive = |name: &&str| format!("function {name}(n) {{ return n ? {name}(n - 1) + 1 : 0 }}\n");
    let functions =
        format!("var sum\n{}{}", names.iter().map(recursive).collect::<String>(), sum(&|name| format!("{name}(2)")));
    assert_eq!(value(&functions, "sum + [1, 2].sum()"), 2.0 * names.len() as f64 + 3.0);
}

#[test]
fn a_name_that_is_taken_from_a_built_in_means_what_the_effect_put_in_it() {
    let cases = [
        ("var all = [(a, b) => a + b], max = all[0]", "max(1, 2)", 3.0),
        ("function use(min) { return min(1, 2) }", "use((a, b) => a + b) + use(7)", 4.0),
        ("var abs, before = abs(-1); abs = v => 5", "before + abs(-1)", 6.0),
        ("function f() { var floor = floor(2.5); return floor }", "f()", 2.0),
        ("var PI2, LOW, HIGH, firePalette; T0 += 1", "PI2 + HIGH + firePalette + T0", 1.0),
        ("pixelCount *= 8; E = E - E + 1", "pixelCount + E", 9.0),
        ("export var pixelCount, accelerometer", "pixelCount + accelerometer.length", 4.0),
    ];
    for (setup, expression, wanted) in cases {
        assert_eq!(value(setup, expression), wanted, "{setup}");
    }
}

#[test]
fn a_built_in_is_the_same_by_name_through_a_variable_and_through_an_array() {
    let long: Vec<String> = (1..=24).map(|number| number.to_string()).collect();
    let long = format!("list, {}", long.join(", "));
    let calls = [
        ("max", "0.25"),
        ("max", "-3"),
        ("min", "4, 3, 2, 5"),
        ("clamp", "5"),
        ("clamp", "5, 1, 2, 9"),
        ("scale", "2"),
        ("scale3D", ""),
        ("arrayReplace", "list"),
        ("arrayReplace", &long),
        ("arrayReplaceAt", "list, 2, 7, 8"),
        ("perlin", "0.3"),
    ];
    for (name, arguments) in calls {
        let through = |callee: &str| {
            let setup = format!(
                "var list = array(30), table = [{name}, (a, b, c, d) => 0], held = {name}, changing = {name}, zero = 0, place
                list[0] = 9; zero++; zero--; changing = table[zero]; table[zero + 1](6, 7, 8, 9)
                var result = {callee}({arguments})
                mapPixels((i, x, y, z) => place = y + z + z)"
            );
            value(&setup, "result + place + list.reduce((sum, v, i) => sum + v * (i + 1))")
        };
        assert_eq!(["held", "changing", "table[zero]"].map(through), [through(name); 3], "{name}({arguments})");
    }
    assert_eq!(value("var held = [max], i; i++; i--", "[1, 5, 2].reduce(max) + [1, 5, 2].reduce(held[i])"), 10.0);
}

#[test]
fn two_effects_in_one_program_share_no_variable() {
    let module = parse::effect(&mut Report::new(source("var level; speed = 2; export var light; function f() {}")));
    let mut tree = Tree::default();
    let device = library::add_device(&mut tree, &environment(1), &[]);
    let [one, other] = [(); 2].map(|()| {
        let library = library::add_built_ins(&mut tree, &device, &environment(1), &layer(""), &Module::default(), true);
        let effect = bind::effect(&mut tree, &module, &library, 0, &mut Report::default());
        let own = ["level", "speed", "light", "f"].map(|name| effect.globals.global(name).unwrap());
        [&own[..], &[library.scope.global("$palette").unwrap()]].concat()
    });
    assert!(one.iter().all(|id| !other.contains(id)), "{one:?} {other:?}");
}

fn warnings(text: &str) -> String {
    compiled(text).unwrap_or_else(|report| panic!("{report}")).report().to_string()
}

#[test]
fn reaching_for_a_callers_local_gets_a_warning_at_that_place() {
    let said = warnings(include_str!("cases/capture-write.js"));
    assert!(said.contains("cannot see the `total`") && said.contains("a.js:4:23"), "{said}");
    let read = "var n = 1\nfunction render(i) { var n = 2;\n[1].forEach(v => rgb(n, 0, 0)) }";
    assert!(warnings(read).contains("a.js:3:22"));
    assert_eq!(warnings("var n = 1\nfunction render(i) { [1].forEach(i => rgb(n, i, 0)) }"), "");
}

#[test]
fn an_effect_that_waits_for_its_controls_gets_a_warning_that_names_them() {
    let text = include_str!("cases/frozen-until-slider.js");
    let said = warnings(text);
    assert!(said.contains("`pace` stays 0") && said.contains("`sliderPace`") && said.contains("pace = 0.5"), "{said}");
    let given = Layer { controls: vec![("pace".into(), vec![0.5])], ..layer(text) };
    assert!(compile(&[given], &environment(8), None).unwrap().report().diagnostics.is_empty());
    let by_helper = text.replace("{ pace = 0.001 + v / 100 }", "{ set(v) }\nfunction set(v) { pace = v }");
    assert!(warnings(&by_helper).contains("`sliderPace`"));

    // A first value of 0 may be meant, so only `check` speaks of it, and only if nothing moves.
    let (folder, hardware) = (tempfile::tempdir().unwrap(), playing("leds = 8", &[GREEN]));
    let check = |text: &str| {
        std::fs::write(folder.path().join("a.js"), text).unwrap();
        design::<Pixel>(&hardware).check(&folder.path().join("a.js")).unwrap().0.to_string()
    };
    let zeroed = text.replace("var pace,", "var pace = 0,");
    assert!(warnings(&zeroed).is_empty() && check(&zeroed).contains("`sliderPace`"));
    assert_eq!(check(&zeroed.replace("pace * delta", "pace * delta + 0.1")), "");
}

#[test]
fn a_character_from_a_web_page_is_named_with_what_to_type() {
    let line = |code: &str| format!("// it’s “nice”\nexport function render(index) {{\n  {code}\n}}");
    let cases = [
        (include_str!("cases/en-dash.js").to_owned(), "an en dash (U+2013)", "type `-`"),
        (include_str!("cases/zero-width-space.js").to_owned(), "a zero-width space (U+200B)", "delete it"),
        (line("hsv(index−1, 1, 1)"), "minus sign (U+2212)", "type `-`"),
        (line("hsv(index × 2, 1, 1)"), "multiplication sign", "type `*`"),
        (line("if (index ≤ 2) hsv(1, 1, 1)"), "U+2264", "type `<=`"),
        (line("hsv（1, 1, 1)"), "U+FF08", "type `(`"),
        (line("hs\u{AD}v(1, 1, 1)"), "soft hyphen", "delete it"),
    ];
    for (text, name, help) in cases {
        let said = compiled(&text).unwrap_err().to_string();
        assert!(said.contains(name) && said.contains(help) && said.contains("a.js:3:"), "{said}");
    }
    assert!(compiled(&line("var θ =\u{A0}1; hsv(θ, 1, 1)")).is_ok());
}

#[test]
fn a_large_table_of_functions_that_call_through_it_works() {
    let count = 890;
    let function = |n: usize| format!("d => table[{}](d)", n + 1);
    let functions: Vec<String> =
        (0..count).map(|n| if n + 1 == count { "d => 7".into() } else { function(n) }).collect();
    assert_eq!(value(&format!("var table = [{}]", functions.join(",")), "table[index]()"), 7.0);
}

#[test]
fn locals_that_do_not_fit_the_registers_spill_to_memory() {
    let locals = |count: usize| (0..count).map(|n| format!("var v{n} = a + {}\n", n % 7)).collect::<String>();
    let sum = |count: usize| (0..count).map(|n| format!("sum += v{n}\n")).collect::<String>();
    let total = |count: usize| (0..count).map(|n| (n % 7) as f64).sum::<f64>();
    let link =
        |n: usize| format!("function f{n}(a) {{ {} var sum = f{}(a)\n{} return sum }}\n", locals(20), n + 1, sum(20));
    let chain = format!("{}function f30(a) {{ return 1 }}", (0..30).map(link).collect::<String>());
    assert_eq!(value(&chain, "f0(index)"), 1.0 + 30.0 * total(20));
    let wide = format!("function f(a, n) {{ {} var sum = n ? f(a, n - 1) : 0\n{} return sum }}", locals(700), sum(700));
    assert_eq!(value(&wide, "f(index, 2)"), 3.0 * total(700));
}

#[test]
fn inlining_keeps_to_its_budget() {
    for (keeps_small, most_words) in [(true, 500), (false, MEMORY_WORDS / 3)] {
        let environment = Environment { keeps_small, ..environment(8) };
        let show = compile(&[layer(include_str!("cases/tiny-inline.js"))], &environment, None).unwrap();
        assert!(show.executable.code_words() < most_words, "{}", show.executable.code_words());
    }
    // Inlined, the calls would not fit beside the array.
    let calls = "s = f(s)\n".repeat(400);
    let text = "var a = array(14000); function f(v) { return v * v * v * v * v * v * v * v * v * v * v * v }";
    assert_eq!(value(&format!("{text}\nvar s = 1 + a[0]\n{calls}"), "s"), 1.0);
}

#[test]
fn disasm_replaces_its_own_listing_however_long_that_is() {
    let (folder, hardware) = (tempfile::tempdir().unwrap(), playing("", &[GREEN]));
    let (pixel, output) = (design::<Pixel>(&hardware), folder.path().join("fire.txt"));
    let listing = pixel.disassemble("fire".as_ref(), None, Some(&output)).unwrap().1;
    std::fs::write(&output, listing.repeat(1 + 3_000_000 / listing.len())).unwrap();
    assert!(pixel.disassemble("fire".as_ref(), None, Some(&output)).is_ok());
    std::fs::write(&output, "my notes").unwrap();
    assert!(pixel.disassemble("fire".as_ref(), None, Some(&output)).is_err());
}

#[test]
fn the_verifier_finds_broken_ir() {
    let inst = |op, destination, source| Inst { op, destination, sources: [source, Operand::Number(0)], span: None };
    let (zero, register) = (Operand::Number(0), Operand::Temporary(0));
    let (halt, write) = (inst(Op::Halt(HaltReason::Asked), None, zero), inst(Op::Move, Some(register), zero));
    let check = |insts: &[&Inst]| {
        let routine = Routine { insts: insts.iter().copied().cloned().collect(), registers: 1, ..Routine::default() };
        verify(&Program { routines: vec![routine], ..Program::default() }).map_err(|fault| fault.to_string())
    };
    let (label, read) = (inst(Op::Label(1), None, zero), inst(Op::Move, Some(register), register));
    assert_eq!(check(&[&write, &read, &label, &halt]), Ok(()));
    let broken: [(&[&Inst], &str); 6] = [
        (&[&read, &halt], "before it is written"),
        (&[&write], "runs off its end"),
        (&[&label, &label, &halt], "placed twice"),
        (&[&inst(Op::Jump(2), None, zero)], "not placed"),
        (&[&inst(Op::Move, Some(zero), zero), &halt], "writes a constant"),
        (&[&inst(Op::Call, None, Operand::Function(3)), &halt], "does not exist"),
    ];
    for (insts, fault) in broken {
        assert!(check(insts).unwrap_err().contains(fault), "{fault}");
    }
}

#[test]
fn a_function_that_branches_declare_twice_gets_a_warning_whose_advice_works() {
    let warnings = |setup: &str| compiled(&format!("{setup}\n{GREEN}")).unwrap().report().to_string();
    let branches = "var c = 1\nif (c) { function g() { return 1 } } else { function g() { return 0 } }";
    let inside = "function f(c) { if (c) function g() { return 1 }\nfunction g() { return 0 } }";
    for twice in [branches, inside] {
        assert!(warnings(twice).contains("`g` is declared twice") && warnings(twice).contains("a.js:2:"), "{twice}");
    }
    let advised = branches.replace("function g()", "g = function ()");
    assert_eq!(warnings(&advised) + &warnings("function g() {}\nfunction g() {}\nif (1) { function h() {} }"), "");
    assert_eq!(real(values(&advised, "g()", &environment(1))[0]), 1.0);
}

#[test]
fn an_effect_that_is_too_large_is_told_what_takes_the_memory() {
    let functions: String = (0..5000).map(|n| format!("function f{n}(x) {{ return x * x * x + {n} }}\n")).collect();
    let calls: String = (0..5000).map(|n| format!("v = f{n}(v)\n")).collect();
    let long = format!("var a = array(9)\n{functions}export function render(v) {{\n{calls}rgb(v, a[v], 0) }}");
    let error = compiled(&long).unwrap_err().to_string();
    assert!(error.contains("its code alone takes") && !error.contains("arrays"), "{error}");
}
