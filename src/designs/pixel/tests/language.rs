//! The language's rules, and what is said of mistakes.

use super::support::*;
use crate::designs::pixel::host::profile::{Profile, WATCHED_US};
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::effects;
use proptest::prelude::*;

const RENDER: &str = "\nexport function render(index) { rgb(1, 0, 0) }";

#[test]
fn the_rules_that_differ_from_javascript_hold() {
    let cases = [
        ("", "32767 + 2", -32767.0),
        ("", "~2.5", -3.0),
        ("", "1.5 << 1 | 0.25", 3.25),
        ("", "-7.5 % 2 + 5 / 0", -1.5),
        ("", "(0 || 42) + (3 && 0b101) + 0xF + true", 63.0),
        ("a = early(); function early(x) { return b + x + 1 }; var b = 5", "a", 1.0),
        ("let a = 0; const b = 3; do a += b; while (a < 7)", "a", 9.0),
        ("function sin(x) { return 9 }; var time = 4; PI = 3", "sin(0) + time + time(1) + PI + cos(0)", 17.0),
        ("var kept = [5, 5, 5], n = 999; for (var i = 0; i < n; i++) n[i] = 0", "kept.sum() + n[1]", 15.0),
        (
            "function f(n) { function a(x) { return x ? b(x - 1) + 1 : 0 } function b(x) { return a(x) } return a(n) }",
            "f(4)",
            4.0,
        ),
        ("var f = function fact(n) { return n ? n * fact(n - 1) : 1 }", "f(5)", 120.0),
        ("function down(n) { return n ? n + down(n - 1) : 0 }", "down(200)", 20100.0),
        ("var a = [[1, 2], [3, floor]]; a[0][2] = 8; a[-1] = 8", "a[1][1](2.5) + a[0][1.9] + a[0][2] + a[5][0]", 4.0),
        ("export var frequencyData, energyAverage", "frequencyData.length + energyAverage + clockHour()", 32.0),
    ];
    for (setup, expression, wanted) in cases {
        assert_eq!(real(values(setup, expression, &environment(1))[0]), wanted, "{expression}");
    }
}

#[test]
fn mistakes_and_missing_javascript_get_an_error_that_says_what_to_write() {
    let mistakes = [
        "var speed = 1; a = sped",
        "a = { x: 1 }",
        "a = 'text'",
        "switch (1) { case 1: break }",
        "function outer(n) { return () => n }; outer()",
        "a = Math.sin(1)",
        "for (a of [1]) {}",
        "a = 1 >>> 2",
        "a = (1 + 2",
        "function f() { if (1) { }",
        "a = 1 +* 2",
        "a = 1 b = 2",
        "if (1) { break }",
        "var a = array(9000), b = array(9000); a[0] = b[0]",
    ];
    let said = mistakes.map(|text| compiled(&format!("{text}{RENDER}")).unwrap_err().to_string());
    insta::assert_snapshot!(said.join("\n\n"));
    assert!(compiled("var a = 1").unwrap_err().to_string().contains("no `render`"));
}

#[test]
fn what_is_too_large_or_too_deep_is_refused() {
    let doubling: String =
        (0..40).map(|level| format!("function f{level}() {{ f{0}(); f{0}() }}\n", level + 1)).collect();
    let files = [
        (format!("a = {}1{}", "(".repeat(100_000), ")".repeat(100_000)), "too deeply"),
        (format!("a = 1{}", "+1".repeat(100_000)), "too deeply"),
        ("{".repeat(200_000), "error"),
        (format!("a = [0]\n{}", "a[0] += a[0] / 3;\n".repeat(40_000)), "too large"),
        (format!("a = [{}]; a[0] = 1", "1,".repeat(70_000)), "words of memory"),
    ];
    for (text, cause) in files {
        assert!(compiled(&format!("{text}{RENDER}")).unwrap_err().to_string().contains(cause), "{}", &text[..9]);
    }
    assert!(compiled(&format!("{doubling}function f40() {{}}\nf0(){RENDER}")).is_ok());
}

#[test]
fn eight_thousand_elements_fit_beside_an_effect_and_a_large_map() {
    let fire = effects::built_in("fire").unwrap().text;
    let hardware = playing("leds = 1024; width = 32", &[&format!("{fire}\nvar all = array(8000); all[7999] = 1")]);
    assert!(design::<Pixel>(&hardware).shows[0].program.executable.fixed_words > 9024 && hardware.design.peak_ma() > 0);
}

fn warnings(text: &str) -> String {
    let hardware = playing("leds = 8", &[text]);
    let design: &Pixel = design(&hardware);
    Profile::of(design, &design.shows[0], WATCHED_US).warnings()[0].to_string()
}

#[test]
fn check_finds_the_line_of_what_goes_wrong_as_it_plays() {
    let cases = [
        ("var a = array(4)\nexport function render(i) { rgb(a[i], 1, 1) }", "outside its array"),
        ("var n\nexport function render(i) { while (n < 2) n = 1 }", "a frame takes too long"),
        ("var n\nfunction f(x) { return f(x + 1) + x }\nexport function render(i) { f(0) }", "the calls go too deep"),
        ("var n\nexport function render(i) { n = array(99); rgb(1, 1, 1) }", "the memory runs out"),
        ("var n\nexport function render(i) { n() }", "is not a function"),
        ("var n\nexport function render(i) { rgb(1, digitalRead(1), clockHour()) }", "stays at rest"),
        ("var n\nexport function render(i) { rgb(1, 40000, 1) }", "wraps round to -25536"),
        ("var n\nexport function render(i) { while (1) {} }", "a frame takes too long"),
        ("var n\nexport function render(i) { hsv(time, 1, 1) }", "is used here as a number"),
        ("var n\nfor (let n = 0; n < 2; n++);\nfunction render() { hsv(0, 0, 1) }", "the same `n`"),
        ("var n\nfunction beforerender() {}\nfunction render() { hsv(0, 0, 1) }", "did you mean `beforeRender`"),
        ("var speed\nfunction sliderA(v) { speed = sped }\nfunction render() { hsv(0, 0, 1) }", "did you mean `speed`"),
    ];
    for (text, cause) in cases {
        let said = warnings(text);
        assert!(said.contains(cause) && said.contains("a.js:2:") && said.matches("warning").count() == 1, "{said}");
    }
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn no_text_upsets_the_compiler(bytes in token_soup("var |a|b|=|+|++|(|)|[|]|{|}|,|;|\n|1|.5|=>|function |if |else |for |while |return |break|?|:|.|length|sort|array|sin|!|'|é|export |/|*|$heap|$play")) {
        let text = crate::support::files::decode_text("", &bytes).text;
        if let Err(report) = compiled(&format!("{text}{RENDER}")) {
            prop_assert!(report.to_string().contains("a.js"));
        }
    }
}
