//! The whole design, judged at its pins.

use super::support::*;

use crate::designs::pixel::layout::pace::Pace;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::playlist::PlaylistEntry;
use crate::led::color::Rgb;

use crate::sim::stimulus::{Action, ButtonId, Stimulus};

#[test]
fn the_blocks_show_the_models_refreshes() {
    assert!(
        refreshes(&playing("leds = [3, 2]; fps = 1000; current_limit_ma = 60", &[BUSY]), &lasting(13 * MS), On::Rust)
            .len()
            > 6
    );
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree() {
    for settings in ["leds = [3, 1, 2]; chip = 'sk6812-rgbw'", "leds = 3; chip = 'ws2815'; current_limit_ma = 9"] {
        assert!(
            refreshes(&playing(&format!("fps = 1000; {settings}"), &[BUSY]), &lasting(13 * MS), On::Lockstep).len() > 3
        );
    }
}

#[test]
#[ignore = "needs Verilator"]
fn every_size_chip_and_order_shows_the_models_refreshes() {
    let cases = [
        ("leds = 1", 30),
        ("leds = 300; order = 'bgr'", 100),
        ("leds = 4096", 400),
        ("strings = 16; leds = 256; dither = false; fps = 1000", 100),
        ("leds = [40, 1, 77]; chip = 'sk6812-rgbw'; order = 'wrgb'; current_limit_ma = 0", 60),
        ("leds = [200, 9, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 3, 70]; chip = 'sk9822'; brightness = 99", 60),
        ("leds = 130; chip = 'apa102'", 40),
    ];
    for (settings, milliseconds) in cases {
        let frames = on_verilog(&playing(settings, &[BUSY]), milliseconds * MS);
        assert!(frames.len() >= 2 && frames[0].1 != frames[frames.len() - 1].1, "{settings}");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn without_dither_a_byte_is_255_times_the_value_and_the_button_dims_it() {
    let ramp = "export function render(index) { rgb(index / 255, 2, -1) }";
    let presses = (0..4).map(|press| at((30 + 200 * press) * MS, Action::Press(ButtonId::Brightness))).collect();
    let hardware = playing("leds = 256; dither = false; current_limit_ma = 0; fps = 5", &[ramp]);
    let frames = refreshes(&hardware, &Stimulus { events: presses, ..lasting(850 * MS) }, On::Verilog);
    assert!(frames[0].1.iter().zip(0..=255).all(|(led, red)| led.0 == [red, 255, 0]));
    assert!(frames.iter().map(|(_, picture)| picture[0].0[1]).eq([255, 127, 64, 32, 255]));
}

#[test]
#[ignore = "needs Verilator"]
fn no_refresh_is_over_the_current_limit() {
    // From black to white within a frame, and through the levels at which the limit begins to bite.
    let flashes = "var n = -1\nexport function beforeRender() { n++ }\nexport function render() { var v = n % 2 ? n / 60 : !(n % 4); rgb(v, v, v * 0.7) }";
    for (settings, limit_ma) in
        [("leds = 60", 850), ("leds = [40, 1, 19]; chip = 'sk6812-rgbw'", 300), ("leds = 60; chip = 'ws2815'", 200)]
    {
        let hardware = playing(&format!("{settings}; fps = 250; current_limit_ma = {limit_ma}"), &[flashes]);
        let drawn: Vec<u64> = on_verilog(&hardware, 250 * MS)
            .iter()
            .map(|(_, picture)| hardware.design.power().milliamps(picture))
            .collect();
        assert!(drawn.iter().all(|&ma| ma <= limit_ma) && drawn[0] > limit_ma * 9 / 10, "{settings}: {drawn:?}");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn dither_averages_to_the_value_and_repeats_fifty_times_a_second() {
    let dim = "export function render(index) { rgb(index / 1000, 0, 0) }";
    for (leds, bits) in [(24, 4), (60, 3), (300, 1), (400, 0)] {
        let hardware = playing(&format!("leds = {leds}; current_limit_ma = 0"), &[dim]);
        assert_eq!(Pace::new(&design::<Pixel>(&hardware).lights, hardware.rate()).dither_bits, bits);
        let (frames, period) = (on_verilog(&hardware, 50 * MS), 1 << bits);
        assert!(frames[period].0 - frames[0].0 <= 20 * MS && frames[period].1 == frames[0].1);
        for led in 0..leds {
            let mean =
                frames[..period].iter().map(|(_, picture)| f64::from(picture[led].0[0])).sum::<f64>() / period as f64;
            assert!((mean - 0.255 * led as f64).abs() <= 0.5 / period as f64 + 0.01, "LED {led} of {leds}: {mean}");
        }
    }
}

#[test]
#[ignore = "needs Verilator"]
fn a_show_that_runs_away_gives_way_to_the_next() {
    let wild = "var a = array(3), n
        export function beforeRender() { if (n++ == 2) sequencerNext(); for (var i = -300; i < 300; i++) a[i * 109] = a[i] = (200.755 + i * 0.00002)[i] = -1 }
        export function render() { rgb(1, 0, 0) }";
    let cases = [
        ("export function render() { while (1); }", 1790..2000),
        ("var n\nexport function render() { rgb(1, 0, 0); if (n++ > 9) for (;;); }", 1790..2000),
        ("function f(x) { return f(x + 1) + x }\nexport function render() { f(0) }", 0..50),
        ("export function render() { array(5000) }", 0..50),
        (wild, 0..50),
    ];
    for (effect, milliseconds) in cases {
        let frames = on_verilog(
            &playing("leds = 4; dither = false; fade_seconds = 0", &[effect, GREEN]),
            (milliseconds.start + 50) * MS,
        );
        let green = frames.iter().position(|(_, picture)| picture[0] == Rgb([0, 255, 0])).expect(effect);
        assert!(
            milliseconds.contains(&(frames[green].0 / MS))
                && frames[green..].iter().all(|frame| frame.1 == [Rgb([0, 255, 0]); 4])
        );
    }
}

#[test]
#[ignore = "needs Verilator"]
fn the_button_works_in_an_endless_loop_and_goes_round_the_shows() {
    let hardware = playing(
        "leds = 4; dither = false; fps = 2; fade_seconds = 0",
        &["while (1);\nexport function render() {}", GREEN, "export function render() { hsv(0, 0, 1) }"],
    );
    let presses = (0..4).map(|press| at((10 + 200 * press) * MS, Action::Press(ButtonId::Pattern))).collect();
    let frames = refreshes(&hardware, &Stimulus { events: presses, ..lasting(700 * MS) }, On::Verilog);
    assert!(frames.iter().map(|(time_us, picture)| (time_us / (10 * MS), picture[3].0[0])).eq([
        (1, 0),
        (21, 255),
        (61, 0)
    ]));
}

#[test]
#[ignore = "needs Verilator"]
fn blank_or_damaged_content_gives_the_dim_signal_and_nothing_else() {
    let hardware = playing("leds = 4", &[GREEN]);
    let sound = hardware.flash_content().unwrap().unwrap();

    let others = playing("strings = 2", &[GREEN]).flash_content().unwrap().unwrap();
    let places = [0, 11, 14, 21, 30, 65, 130, 194, 200, 209, 234, 280, 408, 458];
    let mut contents: Vec<Vec<u8>> = places.map(|place| flipped(&sound, place)).to_vec();
    contents.extend([Vec::new(), vec![0; 4096], sound[..430].to_vec(), others]);
    assert!(contents.iter().all(|content| only_signals(&hardware, content)));
}

#[test]
#[ignore = "needs Verilator"]
fn the_clock_neither_drifts_nor_jumps_after_fifty_days() {
    let clocks = "export function render(index) { rgb(time([0.015, 0.0023, 1.7][index]), 0, 0) }";
    // Each passes a power of two as it plays.
    for start_ms in [(1 << 30) - 100, (1 << 32) - 100, 50 * 86_400_000 + 7_u64] {
        let mut hardware = playing("leds = 3; dither = false; fps = 30", &[]);
        let design: &mut Pixel = design_mut(&mut hardware);
        design.start_ms = start_ms;
        design.shows.push(design.builder().compile(source(clocks), &PlaylistEntry::effect("a.js".as_ref())).unwrap());
        for (frame, (_, picture)) in on_verilog(&hardware, 250 * MS).into_iter().enumerate() {
            for (led, period_ms) in picture.into_iter().zip([983.0, 151.0, 111_411.0]) {
                let wanted = 255.0 * ((start_ms as f64 + frame as f64 * 1000.0 / 30.0) / period_ms).fract();
                assert!((f64::from(led.0[0]) - wanted).abs() < 0.6, "{start_ms}, frame {frame}: {led}, not {wanted}");
            }
        }
    }
}
