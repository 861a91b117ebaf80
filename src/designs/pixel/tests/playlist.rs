//! Times, fades, the order of shows, and off.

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
    assert!(within(0, 164, 0).iter().all(|&red| red == 255), "the first show begins at full brightness");
    assert_eq!(within(165, 206, 0), [255, 195, 143, 100, 64, 36, 16, 4]);
    assert_eq!(within(207, 252, 1), [0, 4, 16, 36, 64, 100, 143, 195, 255]);
    assert!(within(252, 400, 1).iter().all(|&green| green == 255), "a show with no time stays");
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

/// Red is the show's number, green the playlist's length, and blue its mode.
const NUMBERED: &str = "export function render() { rgb(playlistGetPosition() / 255, playlistGetLength() / 255, sequencerGetMode() / 255) }";
const BRISK: &str = "leds = 1; dither = false; fps = 500; fade_seconds = 0";

fn one_frame_each(settings: &str, count: usize) -> crate::designs::Hardware {
    let mut hardware = playing(&format!("{BRISK}; {settings}"), &vec![NUMBERED; count]);
    design_mut::<Pixel>(&mut hardware).shows.iter_mut().for_each(|show| show.stay_ms = Some(1));
    hardware
}

#[test]
fn a_shuffled_round_has_every_show_once_and_none_comes_twice_running() {
    for count in [1, 2, 3, 7, 40] {
        let frames = modelled(&one_frame_each("shuffle = true", count), &lasting(600 * count as u64 * MS));
        let order: Vec<u8> = frames.iter().map(|(_, picture)| picture[0].0[0]).collect();
        let rounds: Vec<&[u8]> = order.chunks_exact(count).collect();
        assert!(rounds.len() > 50 && frames[0].1[0].0 == [0, count as u8, 1]);
        assert!(rounds.iter().all(|round| (0..count as u8).all(|show| round.contains(&show))), "{order:?}");
        assert!(count == 1 || order.windows(2).all(|pair| pair[0] != pair[1]), "{order:?}");
        let distinct = rounds.iter().collect::<std::collections::HashSet<_>>().len();
        assert!(distinct >= [1, 1, 6, 50][count.min(4) - 1], "{distinct} orders of {count}");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn effects_and_the_shuffle_steer_the_playlist_at_the_pins() {
    assert!(on_verilog(&one_frame_each("shuffle = true", 5), 120 * MS).len() > 12);
    // It asks for itself and for shows that are not there, and then passes one over.
    let leaping = format!(
        "var frames, here = playlistGetPosition()
        export function beforeRender() {{
            playlistSetPosition(here); playlistSetPosition(-1); playlistSetPosition(3)
            if (frames++) playlistSetPosition((here + 2) % 3)
        }}
        {NUMBERED}"
    );
    let frames = on_verilog(&playing(BRISK, &[leaping.as_str(); 3]), 60 * MS);
    assert!(frames.iter().map(|(_, picture)| picture[0].0).take(5).eq([0, 2, 1, 0, 2].map(|show| [show, 3, 2])));
}

/// When the first LED goes on or off, in tenths of a second.
fn switchings(frames: &Frames) -> Vec<u64> {
    let is_lit = |(_, picture): &(u64, Vec<crate::led::color::Rgb>)| picture[0].0 != [0; 3];
    frames.chunk_by(|a, b| is_lit(a) == is_lit(b)).map(|run| run[0].0 / (100 * MS)).collect()
}

#[test]
fn the_timer_does_not_drift_and_a_button_begins_its_count_again() {
    let settings = "leds = 1; dither = false; fps = 10; fade_seconds = 0";
    let mut hardware = playing(&format!("{settings}; timer = {{ on = 1, off = '2s' }}"), &[RED, GREEN]);
    design_mut::<Pixel>(&mut hardware).shows.iter_mut().for_each(|show| show.stay_ms = Some(700));
    let times = switchings(&modelled(&hardware, &lasting(3_000_500 * MS)));
    let due = |number: u64| 30 * (number / 2) + 10 * (number % 2);
    assert!(times.len() == 2001 && (0..).zip(&times).all(|(number, time)| time.abs_diff(due(number)) <= 1));

    // Longer than the uptime takes to come round.
    let hardware = playing("leds = 1; dither = false; fps = 1; timer = { on = '6h', off = '18h' }", &[RED]);
    let times = switchings(&modelled(&hardware, &lasting(55 * 3_600_000 * MS)));
    assert!(times.iter().map(|time| time / 20).eq([0, 6, 24, 30, 48, 54].map(|hours| 1800 * hours)), "{times:?}");

    let hardware = playing(&format!("{settings}; timer = {{ on = 2, off = 10 }}"), &[RED, GREEN]);
    let frames = modelled(&hardware, &pressing(&[(5050, ButtonId::Pattern)], 18_000));
    assert!(switchings(&frames).iter().map(|time| time / 5).eq([0, 4, 10, 14, 34]), "{:?}", switchings(&frames));
    assert!(frames.iter().all(|(_, picture)| picture[0].0[1] == 0), "that press only lights them");
}

#[test]
#[ignore = "needs Verilator"]
fn a_long_press_and_the_timer_turn_the_lights_off_at_the_pins() {
    let clock = "var ms\nexport function beforeRender(delta) { ms += delta }\nexport function render() { rgb(1, ms / 2000, 0) }";
    let mut stimulus = pressing(&[(20, ButtonId::Brightness), (1510, ButtonId::Pattern)], 1600);
    stimulus.events.push(at(230 * MS, Action::Hold(ButtonId::Brightness)));
    let frames = refreshes(&playing("leds = 1; dither = false; fps = 25", &[clock, GREEN]), &stimulus, On::Verilog);
    let mut reds: Vec<u8> = frames.iter().map(|(_, picture)| picture[0].0[0]).collect();
    reds.dedup();
    assert_eq!((reds, switchings(&frames)), (vec![255, 127, 64, 0, 127], vec![0, 12, 15]));
    let back = frames.iter().find(|(time_us, _)| *time_us > 1510 * MS).unwrap().1[0].0[1];
    assert!((75..88).contains(&back), "the show has stood still, and its green is {back}");

    let hardware = playing("leds = 1; dither = false; fps = 25; timer = { on = 1.02, off = 1 }", &[RED]);
    assert_eq!(switchings(&on_verilog(&hardware, 1100 * MS)), [0, 10]);
}
