//! Each built-in, held to its accuracy over its range.

use super::support::*;
use crate::designs::pixel::compiler::Environment;
use rand::Rng;
use std::f64::consts::TAU;
use std::ops::Range;

const STEP: f64 = 1.0 / 65536.0;

/// Arguments of every size within their ranges, each with the result. A call has `a`, `b` and `c` in it.
fn samples(call: &str, ranges: &[Range<f64>]) -> Vec<([f64; 3], f64)> {
    let mut random = random(7);
    let mut draw = |range: &Range<f64>, index: usize| {
        let shrunk = random.gen_range(range.clone()) / f64::from(1 << random.gen_range(0..16));
        let value = [range.start, range.end, random.gen_range(range.clone()).round()].get(index % 50).copied();
        let value = value.unwrap_or(if index.is_multiple_of(2) && range.contains(&shrunk) {
            shrunk
        } else {
            random.gen_range(range.clone())
        });
        (value / STEP).round() * STEP
    };
    let lists: Vec<Vec<f64>> = (0..3)
        .map(|place| (0..1500).map(|index| ranges.get(place).map_or(0.0, |range| draw(range, index))).collect())
        .collect();
    let setup = format!(
        "var as = {:?}, bs = {:?}, cs = {:?}\nfunction tried(a, b, c) {{ return {call} }}",
        lists[0], lists[1], lists[2]
    );
    let results = values(&setup, "tried(as[index], bs[index], cs[index])", &environment(1500));
    results
        .into_iter()
        .enumerate()
        .map(|(index, result)| ([0, 1, 2].map(|place| lists[place][index]), real(result)))
        .collect()
}

/// Within `absolute`, or `relative` of the true value, or of the nearest number if that is too large.
fn holds(call: &str, ranges: &[Range<f64>], (absolute, relative): (f64, f64), truth: impl Fn(f64, f64, f64) -> f64) {
    for ([a, b, c], got) in samples(call, ranges) {
        let wanted = Some(truth(a, b, c)).filter(|wanted| wanted.is_finite()).unwrap_or(0.0).clamp(-32768.0, 32768.0);
        let is_near = (got - wanted).abs() <= absolute.max(relative * wanted.abs());
        assert!(is_near, "{call} of {a}, {b}, {c} is {got}, not {wanted}");
    }
}

const ANY: Range<f64> = -32767.0..32767.0;
const EXACT: (f64, f64) = (0.0, 0.0);

#[test]
fn the_angles_are_within_a_two_thousandth() {
    let near = (1.0 / 2000.0, 0.0);
    holds("sin(a)", &[ANY], near, |a, _, _| a.sin());
    holds("cos(a)", &[ANY], near, |a, _, _| a.cos());
    holds("wave(a)", &[ANY], near, |a, _, _| (1.0 + (a * TAU).sin()) / 2.0);
    holds("tan(a + b)", &[-1.3..1.3, 0.0..STEP], (1.0 / 2000.0, 0.002), |a, b, _| (a + b).tan());
    holds("asin(a * b)", &[-1.2..1.2, 1.0..1.0 + STEP / 4.0], near, |a, _, _| a.asin());
    holds("acos(1 - a + b)", &[0.0..2.1, 0.0..STEP], near, |a, b, _| (1.0 - a + b).acos());
    holds("atan(a)", &[ANY], near, |a, _, _| a.atan());
    holds("atan2(a, b)", &[ANY, ANY], near, |a, b, _| (a + 0.0).atan2(b + 0.0));
}

#[test]
fn roots_logarithms_and_powers_are_within_a_thousandth_or_two_steps() {
    let near = (2.0 * STEP, 0.001);
    for range in [ANY, -2.0..2.0] {
        let ranges = [range.clone(), range.clone(), range];
        holds("sqrt(a)", &ranges, near, |a, _, _| a.sqrt());
        holds("hypot(a, b)", &ranges, near, |a, b, _| a.hypot(b));
        holds("hypot3(a, b, c)", &ranges, near, |a, b, c| a.hypot(b).hypot(c));
        holds("log(a)", &ranges, near, |a, _, _| a.ln());
        holds("log2(a)", &ranges, near, |a, _, _| a.log2());
    }
    for exponent in [0.5, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0] {
        for bases in [-4.0..4.0, -32000.0..32000.0] {
            holds(&format!("pow(a + b, {exponent})"), &[bases, 0.0..STEP], near, |a, b, _| (a + b).powf(exponent));
        }
    }
    holds("pow(floor(a), floor(b))", &[-300.0..300.0, 1.0..20.0], near, |a, b, _| a.floor().powf(b.floor()));
    holds("pow(a, floor(b))", &[-300.0..300.0, 1.0..5.0], near, |a, b, _| a.powf(b.floor()));
    holds("exp(a - b)", &[-30.0..11.0, 0.0..STEP], near, |a, b, _| (a - b).exp());
    for ranges in [[0.0..1.0, 0.0..12.0], [-9.0..9.0, -6.0..6.0], [0.0..32767.0, -2.0..2.0], [0.9..1.1, -200.0..200.0]]
    {
        holds("pow(a, b)", &ranges, near, |a, b, _| a.powf(b));
    }
}

#[test]
fn rounding_and_waves_are_exact() {
    let inner = -32000.0..32000.0;
    let ranges = [inner.clone(), inner.clone(), inner];
    holds("floor(a)", &ranges, EXACT, |a, _, _| a.floor());
    holds("ceil(a)", &ranges, EXACT, |a, _, _| a.ceil());
    holds("round(a)", &ranges, EXACT, |a, _, _| (a + 0.5).floor());
    holds("trunc(a)", &ranges, EXACT, |a, _, _| a.trunc());
    holds("frac(a)", &ranges, EXACT, |a, _, _| a.fract());
    holds("abs(a)", &ranges, EXACT, |a, _, _| a.abs());
    holds("min(a, b, c)", &ranges, EXACT, |a, b, c| a.min(b).min(c));
    holds("max(a, b)", &ranges, EXACT, |a, b, _| a.max(b));
    holds("clamp(a, b, c)", &ranges, EXACT, |a, b, c| a.max(b).min(c));
    holds("mod(a, b)", &ranges, EXACT, |a, b, _| a - b * (a / b).floor());
    holds("triangle(a)", &ranges, EXACT, |a, _, _| 1.0 - (2.0 * a.rem_euclid(1.0) - 1.0).abs());
    holds("square(a, b)", &[ANY, 0.0..1.0], EXACT, |a, b, _| u8::from(a.rem_euclid(1.0) < b).into());
    let (unit, near) = ([0.0..1.0, -1.0..1.0, -1.0..1.0], (6.0 * STEP, 0.0));
    holds("mix(b, c, a)", &unit, near, |a, b, c| b + (c - b) * a);
    holds("bezierQuadratic(a, b, c, 1)", &unit, near, |t, b, c| {
        (1.0 - t).powi(2) * b + 2.0 * t * (1.0 - t) * c + t * t
    });
    holds("bezierCubic(a, 0, b, c, 1)", &unit, near, |t, b, c| {
        3.0 * t * (1.0 - t) * ((1.0 - t) * b + t * c) + t.powi(3)
    });
    holds("smoothstep(-0.5, a + 0.1, b)", &unit, (9.0 * STEP, 0.0), |a, b, _| {
        let t = ((b + 0.5) / (a + 0.6)).clamp(0.0, 1.0);
        t * t * (3.0 - 2.0 * t)
    });
    let exact = "[sqrt(256), hypot(3, 4), pow(10, 2), 2 ** 14, pow(2, -2), log2(256), cos(0), exp(0)][index]";
    assert!(
        values("", exact, &environment(8)).into_iter().map(real).eq([16.0, 5.0, 100.0, 16384.0, 0.25, 8.0, 1.0, 1.0])
    );
}

#[test]
fn chance_is_even_and_a_seed_repeats_it() {
    for call in ["random(16)", "prng(16)"] {
        let drawn = values("", call, &environment(4096));
        let mut pairs = [0; 256];
        drawn.windows(2).for_each(|pair| pairs[((pair[0] >> 16) * 16 + (pair[1] >> 16)) as usize] += 1);
        let spread: f64 = pairs.iter().map(|&count| (f64::from(count) - 16.0).powi(2) / 16.0).sum();
        assert!((180.0..340.0).contains(&spread), "{call}: χ² is {spread}");
    }
    let drawn = values("", "(index % 4 == 0 && prngSeed(index < 8 ? 5 : 6), prng(1))", &environment(12));
    assert!(drawn[..4] == drawn[4..8] && drawn[..4] != drawn[8..] && drawn[0] != drawn[1]);
}

#[test]
fn noise_is_smooth_centred_and_wraps() {
    let cube = [-300.0..300.0, -300.0..300.0, -300.0..300.0];
    let noise: Vec<f64> = samples("perlin(a, b, c, 1)", &cube).into_iter().map(|(_, value)| value).collect();
    let [mean, square] =
        [1, 2].map(|power| noise.iter().map(|value| value.powi(power)).sum::<f64>() / noise.len() as f64);
    assert!(
        mean.abs() < 0.03 && (0.15..0.33).contains(&square.sqrt()) && noise.iter().all(|value| value.abs() < 1.1),
        "{mean} {square}"
    );
    holds("perlin(a, b, c, 1) - perlin(a + 0.01, b + 0.01, c + 0.01, 1)", &cube, (0.06, 0.0), |_, _, _| 0.0);
    holds("perlin(a, b, c, 1) - perlin(a + 256, b, c - 256, 1)", &cube, EXACT, |_, _, _| 0.0);
    holds(
        "(setPerlinWrap(3, 5, 7), perlinFbm(a, b, c, 2, 0.5, 2) - perlinFbm(a + 3, b - 5, c + 7, 2, 0.5, 2))",
        &cube,
        EXACT,
        |_, _, _| 0.0,
    );
    holds("perlinTurbulence(a, b, c, 2, 0.5, 3)", &cube, (0.75, 0.0), |_, _, _| 0.75);
    holds("perlinRidge(a, b, c, 2, 0.5, 1, 3)", &cube, (0.44, 0.0), |_, _, _| 0.44);
    assert!(
        samples("perlin(a, b, c, 1) - perlin(a, b, c, 2)", &cube)
            .iter()
            .filter(|(_, change)| change.abs() > 0.05)
            .count()
            > 900
    );
}

#[test]
fn noise_does_not_depend_on_the_call_before() {
    let ranges = [-9.0..9.0, -9.0..9.0, -2.0..2.0];
    for before in ["perlin(a + c, b, 0.4, 1)", "perlin(a, b + c, 0.4, 1)", "perlin(a, b, c, 1)", "perlin(a, b, 0.4, c)"]
    {
        let after = |call: &str| format!("({call}, perlin(a, b, 0.4, 1))");
        let change = format!("(setPerlinWrap(3, 5, 7), {} - {})", after(before), after("perlin(50, 50, 50, 50)"));
        holds(&change, &ranges, EXACT, |_, _, _| 0.0);
    }
}

fn numbers(setup: &str, expression: &str, environment: &Environment) -> Vec<f64> {
    rounded(values(setup, expression, environment))
}

fn rounded(values: Vec<i32>) -> Vec<f64> {
    values.into_iter().map(|value| (real(value) * 1000.0).round() / 1000.0).collect()
}

#[test]
fn arrays_have_their_methods() {
    let cases = [
        ("a.mutate((v, i) => v * i)", [0.0, 1.0, 4.0, 0.0]),
        ("a.sort()", [1.0, 2.0, 3.0, 0.0]),
        ("a.sortBy((x, y) => y - x)", [3.0, 2.0, 1.0, 0.0]),
        ("a.replace(7, 8); arrayReplaceAt(a, 2, 9, 9)", [7.0, 8.0, 9.0, 0.0]),
        ("b = array(1.2); a.mapTo(b, v => v + 1); a = b", [4.0, 2.0, 0.0, 0.0]),
        (
            "n = 0; a.forEach((v, i, all) => n += v * all.length); a = [n, a.sum(), a.reduce((s, v) => s * v, 1), arrayLength(array(n + 0.5))]",
            [18.0, 6.0, 6.0, 19.0],
        ),
    ];
    for (change, wanted) in cases {
        assert_eq!(
            numbers(&format!("var a = [3, 1, 2], b, n\n{change}"), "a[index]", &environment(4)),
            wanted,
            "{change}"
        );
    }
    assert!(
        values("var a = array(500); a.mutate(() => random(99) - 50); a.sort()", "a[index]", &environment(500))
            .is_sorted()
    );
}

#[test]
fn transforms_apply_in_the_order_called() {
    let place = |setup: &str| {
        let environment = Environment { dimensions: 3, ..environment(3) };
        let (setup, map) = (
            format!("var at; {setup}; mapPixels((i, x, y, z) => at = [x, y, z])"),
            [0x40, 0, 0x80, 0, 0xC0, 0].repeat(3),
        );
        rounded(values_with_map(&setup, "at[index]", &environment, map))
    };
    assert_eq!(place(""), [0.25, 0.5, 0.75]);
    assert_eq!(place("translate(1, 2); scale(2, 3)"), [2.5, 7.5, 0.75]);
    assert_eq!(place("scale3D(2, 3, 4); translate3D(1, 2, 3)"), [1.5, 3.5, 6.0]);
    assert_eq!(place("translate(9, 9); resetTransform(); rotate(PI / 2)"), [-0.5, 0.25, 0.75]);
    assert_eq!(place("rotateX(PI / 2); rotateY(PI / 2)"), [0.5, -0.75, -0.25]);
    assert_eq!(place("transform(0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 2, 0, 1, 2, 3, 1)"), [1.5, 2.25, 4.5]);
}
