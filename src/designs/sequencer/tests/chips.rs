//! Every LED chip, on both boards' true clocks, against its datasheet.

use super::support::*;
use crate::designs::Hardware;

const GLOW: &str = "led 0 #f83 at 200; led 1 #17c at 99; led 0 #5a9";

/// Each high pulse on `led` up to a time, with the low before it, in ns.
fn pulses(hardware: &Hardware, until_us: u64) -> Vec<(u64, u64)> {
    let mut bench = bench(hardware, hardware.rate(), On::Rust);
    let (led, mut edges) = (bench.pins.pin("led"), vec![0]);
    while bench.next_change(until_us * 1000).unwrap() {
        if bench.is_high(led) == (edges.len() % 2 == 1) {
            edges.push(bench.now_ns());
        }
    }
    edges.windows(3).step_by(2).map(|edge| (edge[1] - edge[0], edge[2] - edge[1])).collect()
}

fn last_frame(hardware: &Hardware) -> String {
    let pulses = pulses(hardware, 3 * MS);
    let frame = &pulses[pulses.iter().rposition(|&(low, _)| low > 9000).unwrap()..];
    frame
        .chunks(8)
        .map(|byte| format!("{:02x}", byte.iter().fold(0, |byte, &(_, high)| byte << 1 | u8::from(high > 500))))
        .collect()
}

#[test]
fn pulses_and_latch_are_within_each_datasheet() {
    // T0H, T1H, T0L and T1L, typed here apart from the table that the design and the decoder use.
    let sheets = [
        ("ws2812", [200..=500, 550..=850, 650..=950, 450..=750]),
        ("ws2812b", [250..=550, 650..=950, 700..=1000, 300..=600]),
        ("ws2812b", [220..=380, 580..=1000, 580..=1000, 580..=1000]),
        ("sk6812", [150..=450, 450..=750, 750..=1050, 450..=750]),
        ("sk6812-rgbw", [150..=450, 450..=750, 750..=1050, 450..=750]),
        ("ws2814", [220..=380, 580..=1000, 580..=1000, 580..=1000]),
        ("ws2811", [220..=380, 580..=1600, 580..=1600, 220..=420]),
        ("ws2815", [220..=380, 580..=1600, 580..=1600, 220..=420]),
        ("ws2813", [300..=450, 750..=1000, 300..=9000, 300..=9000]),
    ];
    for (chip, windows) in sheets {
        for board in ["upduino", "alchitry-cu"] {
            let hardware = playing("ring", &format!("leds = 2; chip = '{chip}'; board = '{board}'"), &[GLOW]);
            let pulses = pulses(&hardware, 2 * MS);
            let bits = if ["sk6812-rgbw", "ws2814"].contains(&chip) { 64 } else { 48 };
            assert!(pulses.len() >= 2 * bits && pulses.iter().any(|&(_, high)| high > 500));
            for (index, &(low, high)) in pulses.iter().enumerate() {
                assert!(windows[usize::from(high > 500)].contains(&high), "{chip} on {board}: high for {high}");
                let allowed = if index % bits == 0 {
                    300_000..=u64::MAX
                } else {
                    windows[2 + usize::from(pulses[index - 1].1 > 500)].clone()
                };
                assert!(allowed.contains(&low), "{chip} on {board}: low for {low} before bit {index}");
            }
            assert!(agrees_with_model(&hardware, exact_rig(&hardware, On::Rust), &[], 3 * MS, MS) > 1);
        }
    }
}

#[test]
fn the_latch_is_long_enough_on_an_internal_oscillator_that_runs_fast() {
    let gaps: Vec<u64> = pulses(&playing("ring", "leds = 2; clock = 'internal'", &[GLOW]), 2 * MS)
        .iter()
        .map(|pulse| pulse.0)
        .filter(|&low| low > 9000)
        .collect();
    assert!(gaps.len() > 1 && gaps.iter().all(|&gap| gap >= 330_000), "{gaps:?}");
}

#[test]
fn bytes_go_out_in_any_order_and_white_is_the_common_part() {
    let wire = |settings: &str| last_frame(&playing("ring", &format!("leds = 1; {settings}"), &["led 0 #f83 at 160"]));
    for (order, bytes) in [
        ("rgb", "96501e"),
        ("rbg", "961e50"),
        ("grb", "50961e"),
        ("gbr", "501e96"),
        ("brg", "1e9650"),
        ("bgr", "1e5096"),
    ] {
        assert_eq!(wire(&format!("order = '{order}'")), bytes);
    }
    assert_eq!(wire("chip = 'SK6812 RGBW'"), "3278001e");
    assert_eq!(wire("chip = 'sk6812-rgbw'; order = 'WRGB'"), "1e783200");
    for (color, bytes) in [("#38f", "3200781e"), ("#83f", "0032781e")] {
        assert_eq!(
            last_frame(&playing("ring", "leds = 1; chip = 'sk6812-rgbw'", &[&format!("led 0 {color} at 160")])),
            bytes
        );
    }
}

fn dotstar(leds: u64) {
    for chip in ["apa102", "sk9822"] {
        let hardware = playing("ring", &format!("leds = {leds}; chip = '{chip}'"), &["led last #f83"]);
        let mut rig = rig(&hardware, On::Rust);
        // Nothing follows this frame, so the last LED shows it only if the frame is whole by itself.
        let frames = frames(&mut rig, (leds + 3) * (30 * leds + 90) + MS);
        assert_eq!(frames.len(), 2);
        assert_eq!(frames[1].1.last().unwrap().to_string(), "ef7f2f");
    }
}

#[test]
fn short_dotstar_strings_show_their_last_led() {
    [1, 64, 65].into_iter().for_each(dotstar);
}

#[test]
fn a_long_dotstar_string_shows_its_last_led() {
    dotstar(256);
}

#[test]
fn dotstar_works_on_the_true_clock_with_twelve_strings() {
    let hardware = playing(
        "star",
        "strings = 12; leds = 2; chip = 'apa102'; order = 'gbr'",
        &["points except 3 spread; led 0 #f83; led 1 sky"],
    );
    assert_eq!(agrees_with_model(&hardware, exact_rig(&hardware, On::Rust), &[], 3 * MS, MS), 3);
}

#[test]
fn after_a_reset_a_dotstar_string_gets_zeros_enough_to_finish_any_word_and_begin_a_frame() {
    let mut bench = rig(&playing("ring", "leds = 2; chip = 'apa102'", &[GLOW]), On::Rust).bench;
    let [clock, data] = ["led_clock", "led"].map(|name| bench.pins.pin(name));
    let mut zeros = 0;
    while bench.next_change(1_000_000).unwrap() && !bench.is_high(data) {
        zeros += bench.output(clock);
    }
    assert!(zeros >= 31 + 32, "{zeros}");
}

#[test]
fn only_pixel_takes_a_chip_of_16_bits() {
    for design in ["ring", "star", "wand", "cube", "selftest"] {
        for chip in ["ws2816", "ucs8903", "hd108"] {
            let error =
                project_in(".".as_ref(), &format!("design = '{design}'\nchip = '{chip}'")).unwrap_err().to_string();
            assert!(error.contains(&format!("cannot drive the {chip}")) && error.contains("`pixel` drives"), "{error}");
        }
    }
}
