//! Times and fades, at the pins.

use super::support::*;
use crate::designs::pixel::settings::Pixel;
use crate::sim::stimulus::{Action, ButtonId, Stimulus};

const RED: &str = "export function render(index) { rgb(1, 0, 0) }";

#[test]
#[ignore = "needs Verilator"]
fn shows_keep_their_times_fade_through_black_and_come_round_again() {
    let mut hardware = playing("leds = 4; dither = false; fps = 200; fade_seconds = 0.04", &[RED, GREEN]);
    design_mut::<Pixel>(&mut hardware).shows[0].stay_ms = Some(200);
    let stimulus = Stimulus { events: vec![at(400 * MS, Action::Press(ButtonId::Pattern))], ..lasting(480 * MS) };
    let frames = refreshes(&hardware, &stimulus, On::Verilog);
    let within = |from_ms: u64, to_ms: u64, channel: usize| -> Vec<u8> {
        let frames = frames.iter().filter(|(time_us, _)| (from_ms * MS..to_ms * MS).contains(time_us));
        frames.map(|(_, picture)| picture[3].0[channel]).collect()
    };
    assert!(within(0, 160, 0).iter().all(|&red| red == 255), "the first show begins at full brightness");
    assert_eq!(within(161, 202, 0), [255, 195, 143, 100, 64, 36, 16, 4]);
    assert_eq!(within(203, 248, 1), [0, 4, 16, 36, 64, 100, 143, 195, 255]);
    assert!(within(248, 400, 1).iter().all(|&green| green == 255), "a show with no time stays");
    assert_eq!(within(401, 446, 0), [0, 4, 16, 36, 64, 100, 143, 195, 255]);
}

#[test]
fn a_show_of_a_minute_or_of_an_hour_ends_on_time() {
    let hardware = hardware(
        "pixel",
        "leds = 1; dither = false; fps = 10; fade_seconds = 0; show = [
        { effect = 'breathe', seconds = 60, controls = { color = [0, 1, 1], depth = 0 } },
        { effect = 'breathe', seconds = 3600, controls = { color = [0.5, 1, 1], depth = 0 } }]",
    );
    let frames = changes(collect(|sink| hardware.design.play_model(hardware.rate(), &lasting(3_730_000 * MS), sink)));
    assert!(frames.iter().map(|(time_us, _)| time_us / (100 * MS)).eq([0, 600, 36_600, 37_200]));
}
