//! Buttons, reset and the timer, judged at the pins.

use super::support::*;
use crate::designs::sequencer::rig::SequencerRig;
use crate::sim::stimulus::{Action, ButtonId};
use rand::Rng;

const SETS: [&str; 4] = ["led 0 red; wait 20s", "led 0 green", "led 0 blue", "led 0 white"];
const BLACK: &str = "000000";

/// Chatters for 3 ms, then settles.
fn bounce(rig: &mut SequencerRig, port: &str, at_us: u64, settles_high: bool) {
    let (pin, mut random, mut at_ns) = (rig.bench.pins.pin(port), random(at_us), at_us * 1000);
    for edge in 0..21 {
        rig.bench.schedule(at_ns, pin, (edge % 2 == 0) == settles_high);
        at_ns += random.gen_range(1_000..280_000);
    }
}

#[test]
fn a_bouncing_press_acts_once_and_at_once() {
    let mut rig = rig(&playing("ring", "leds = 2", &SETS), On::Rust);
    assert_eq!(first_led(&mut rig, 10 * MS), [BLACK, "ef0000"]);
    for (press, color) in (0..).zip(["00ef00", "0000ef", "efefef", "ef0000"]) {
        let at_us = (10 + 185 * press) * MS;
        bounce(&mut rig, "button_pattern_n", at_us, false);
        bounce(&mut rig, "button_pattern_n", at_us + 15 * MS, true);
        assert_eq!(first_led(&mut rig, at_us + 10 * MS), [BLACK, color]);
        assert_eq!(frames(&mut rig, at_us + 185 * MS), []);
    }
}

#[test]
fn a_button_rearms_only_after_164_ms_released() {
    let mut rig = rig(&playing("ring", "leds = 2", &["forever { led 0 #f00 at 128; wait 20ms }"]), On::Rust);
    // Held for 200 ms; pressed again too soon; and again in good time.
    for (at_ms, high) in [(5, false), (205, true), (360, false), (365, true), (529, false)] {
        rig.bench.schedule(at_ms * 1_000_000, rig.bench.pins.pin("button_brightness_n"), high);
    }
    assert_eq!(first_led(&mut rig, 528 * MS), [BLACK, "780000", "3c0000"]);
    assert_eq!(first_led(&mut rig, 560 * MS).last().unwrap(), "1e0000");
}

#[test]
fn each_brightness_level_scales_later_writes() {
    let hardware = playing("ring", "leds = 2", &["forever { led 0 white at 100; led 1 white at 201; wait 40ms }"]);
    let presses = [0, 1, 2, 3].map(|press| at((20 + 205 * press) * MS, Action::Press(ButtonId::Brightness)));
    assert!(agrees_with_model(&hardware, rig(&hardware, On::Rust), &presses, 680 * MS, MS) >= 10);
}

#[test]
fn a_press_never_cuts_a_frame() {
    // The decoder fails on a frame of the wrong length, and the model on a mixed one.
    let hardware =
        playing("star", "leds = 4; strings = 2", &["points except 0; forever { rainbow; led all red }", "led 1 blue"]);
    for at_us in (2000..2500).step_by(50) {
        let mut rig = rig(&hardware, On::Rust);
        rig.schedule(&at(at_us, Action::Press(ButtonId::Pattern)));
        let frames = frames(&mut rig, 5 * MS);
        let (last, earlier) = frames.split_last().unwrap();
        assert_eq!(last.1.iter().filter(|led| led.0 == [0, 0, 239]).count(), 2);
        assert!(
            earlier
                .iter()
                .all(|(_, picture)| picture[..4] == [crate::led::color::Rgb::BLACK; 4]
                    && picture[5..] == [picture[4]; 3])
        );
    }
}

#[test]
fn reset_and_power_off_hold_the_design_and_then_start_it_afresh() {
    for (port, active) in [("reset_n", false), ("power_off", true)] {
        let mut rig = rig(
            &playing("ring", "leds = 2", &["forever { led 0 red; wait 5ms }", "forever { led 0 green; wait 5ms }"]),
            On::Rust,
        );
        let [pin, buffer_off, led] = [port, "buffer_off", "led"].map(|name| rig.bench.pins.pin(name));
        frames(&mut rig, 100);
        assert!(rig.bench.is_high(buffer_off), "the block RAM needs 100 µs");
        rig.schedule(&at(MS, Action::Press(ButtonId::Pattern)));
        rig.schedule(&at(MS, Action::Press(ButtonId::Brightness)));
        assert_eq!(first_led(&mut rig, 5 * MS).last().unwrap(), "007700");
        assert!(!rig.bench.is_high(buffer_off));
        rig.bench.schedule(5_000_000, pin, active);
        assert_eq!(frames(&mut rig, 30 * MS), []);
        assert!(rig.bench.is_high(buffer_off) && !rig.bench.is_high(led));
        rig.bench.schedule(30_000_000, pin, !active);
        assert_eq!(first_led(&mut rig, 33 * MS), [BLACK, "ef0000"]);
        assert!(!rig.bench.is_high(buffer_off));
    }
}

#[test]
fn a_reset_inside_a_frame_takes_the_line_low_for_a_whole_latch() {
    let mut bench = exact_rig(&playing("ring", "leds = 2", &SETS), On::Rust).bench;
    let [reset_n, led] = ["reset_n", "led"].map(|name| bench.pins.pin(name));
    while bench.next_change(1_000_000).unwrap() && !bench.is_high(led) {}
    let began_ns = bench.now_ns();
    // The filter lets it through in the high part of a later bit.
    bench.schedule(began_ns + 900, reset_n, false);
    bench.schedule(began_ns + 6000, reset_n, true);
    while bench.next_change(began_ns + 5050).unwrap() {}
    assert!(bench.is_high(led));
    while bench.next_change(began_ns + 5250).unwrap() {}
    assert!(!bench.is_high(led));
    while bench.next_change(9_000_000).unwrap() && !bench.is_high(led) {}
    assert!((300_000..1_000_000).contains(&(bench.now_ns() - began_ns)));
}

/// An hour of four slow ticks.
const HOUR_US: u64 = 20_480;

fn timed(glow: &str, presses: &[u64], hours: u64) -> Vec<u64> {
    let mut hardware = playing("ring", "leds = 2", &[glow, "led 0 green"]);
    sequencer_mut(&mut hardware).hour_us = HOUR_US;
    let events: Vec<_> = presses.iter().map(|&at_us| at(at_us, Action::Press(ButtonId::Pattern))).collect();
    let mut rig = rig(&hardware, On::Rust);
    events.iter().for_each(|event| rig.schedule(event));
    let shown = crate::sim::trace::Recording::of(hours * HOUR_US, |sink| rig.play(hours * HOUR_US, sink)).unwrap();
    assert_eq!(shown.difference(&modelled(&hardware, &events, hours * HOUR_US), |_| 6 * MS, 5 * MS), None);
    shown.pictures[1..].iter().map(|(time_us, _)| (time_us + HOUR_US / 2) / HOUR_US).collect()
}

#[test]
fn the_timer_goes_dark_and_wakes_on_the_hour() {
    assert_eq!(timed("timer on 2h off 3h after 1h; led 0 red", &[], 10), [1, 3, 6, 8]);
    assert_eq!(timed("forever { timer on 2h off 1h; led 0 red; wait 5ms }", &[], 6), [0, 2, 3, 5]);
}

#[test]
fn a_timer_phase_of_no_hours_lasts_for_ever() {
    assert_eq!(timed("timer on 1h; led 0 red", &[], 36), [0, 1]);
    assert_eq!(timed("timer off 1h after 2h; led 0 red", &[], 5), [2]);
}

#[test]
fn each_of_the_timers_values_restarts_it_when_changed() {
    for change in ["on 3h off 9h", "on 2h off 8h"] {
        let dark_at = timed(&format!("timer on 2h off 9h; led 0 red; wait 20ms; timer {change}"), &[], 6);
        assert_eq!(dark_at, [0, if change.starts_with("on 3") { 4 } else { 3 }]);
    }
    assert_eq!(timed("led 0 red; wait 20ms; timer after 2h", &[], 5), [0, 1, 3]);
    // An hour begins at the word, not at power-up.
    assert_eq!(timed("led 0 red; wait 15ms; timer on 1h", &[], 3), [0, 2]);
}

#[test]
fn the_schedule_survives_a_press_which_lights_a_dark_device() {
    assert_eq!(timed("timer on 1h off 3h; led 0 red", &[2 * HOUR_US], 7), [0, 1, 2, 4, 4, 5]);
}

#[test]
fn the_first_frame_comes_a_whole_latch_after_the_level_shifter_is_enabled() {
    let mut bench = exact_rig(&playing("ring", "leds = 2", &SETS), On::Rust).bench;
    let [buffer_off, led] = ["buffer_off", "led"].map(|name| bench.pins.pin(name));
    while bench.next_change(1_000_000).unwrap() && bench.is_high(buffer_off) {}
    let enabled_ns = bench.now_ns();
    while bench.next_change(1_000_000).unwrap() && !bench.is_high(led) {}
    assert!(bench.is_high(led) && bench.now_ns() - enabled_ns >= 300_000);
}

#[test]
fn the_default_pins_are_the_documented_ones() {
    assert_eq!(
        pins(&hardware("ring", "")),
        "clock 20; led 18; buffer_off 19; button_pattern_n 11; button_brightness_n 9; uart_rx 12; uart_tx 21; \
         reset_n 13; power_off 6"
    );
    assert_eq!(
        pins(&hardware("star", "")),
        "clock 20; led 6 9 11 18 19 13 21 12; buffer_off 27; button_pattern_n 25; button_brightness_n 23"
    );
    assert_eq!(
        pins(&hardware("star", "board = 'alchitry-cu'; strings = 12; chip = 'apa102'")),
        "clock P7; led A2 A3 A5 A6 A8 A9 A11 A12 A14 A15 A17 A18; led_clock A45; buffer_off A46; \
         button_pattern_n A49; button_brightness_n A48; uart_rx P14; uart_tx M9; reset_n P8"
    );
    assert_eq!(
        pins(&hardware("ring", "board = 'alchitry-cu'")),
        "clock P7; led A2; buffer_off A46; button_pattern_n A49; button_brightness_n A48; uart_rx P14; uart_tx M9; \
         reset_n P8"
    );
}
