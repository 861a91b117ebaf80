//! Brightness, the current limit, white balance and the strings' wiring, at the pins.

use super::support::*;
use crate::designs::Hardware;
use crate::designs::pixel::settings::Pixel;
use crate::led::color::Rgb;
use crate::preview::{Preview, View};
use crate::project::wiring::{Wiring, drawing, text};
use crate::sim::decode::strings::StringsDecoder;
use crate::sim::parts::spi::SpiTarget;
use crate::sim::stimulus::{Action, ButtonId, Stimulus};

const WHITE: &str = "export function render(index) { rgb(1, 1, 1) }";
const LIMIT_MA: u64 = 850;

fn currents(hardware: &Hardware, frames: &Frames) -> Vec<u64> {
    frames.iter().map(|(_, picture)| hardware.design.power().milliamps(picture)).collect()
}

fn modelled(hardware: &Hardware, end_ms: u64) -> Frames {
    collect(|sink| hardware.design.play_model(hardware.rate(), &lasting(end_ms * MS), sink))
}

#[test]
#[ignore = "needs Verilator"]
fn each_press_of_the_button_halves_a_limited_show() {
    let hardware = playing("leds = 144", &[WHITE]);
    let events = (0..3).map(|press| at((20 + 200 * press) * MS, Action::Press(ButtonId::Brightness))).collect();
    let frames = refreshes(&hardware, &Stimulus { events, ..lasting(460 * MS) }, On::Verilog);
    let drawn = currents(&hardware, &frames);
    for (halvings, ms) in [15, 150, 350, 450].into_iter().enumerate() {
        let ma = drawn[frames.partition_point(|(time_us, _)| *time_us < ms * MS)] << halvings;
        assert!((780..=LIMIT_MA).contains(&ma), "{ma} mA, {halvings} presses");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn a_limited_show_fades_in_and_the_next_begins_afresh() {
    let dim = "export function render(index) { rgb(0.2, 0, 0) }";
    let mut hardware = playing("leds = 144; dither = false; fps = 100; fade_seconds = 0.04", &[dim, WHITE]);
    design_mut::<Pixel>(&mut hardware).shows.iter_mut().for_each(|show| show.stay_ms = Some(160));
    let frames = on_verilog(&hardware, 400 * MS);
    let first_white = frames.iter().position(|(_, picture)| picture[0].0[2] > 0).unwrap();
    let blues: Vec<u8> = frames[first_white..][..5].iter().map(|(_, picture)| picture[0].0[2]).collect();
    // The limit leaves 27.3 of 255, and the fade takes a sixteenth, a quarter and nine sixteenths of that.
    assert_eq!(blues, [2, 7, 15, 27, 27]);
    assert_eq!(frames[frames.len() - 1].1[0], Rgb([51, 0, 0]));
}

#[test]
#[ignore = "needs Verilator"]
fn the_gain_drops_at_once_and_recovers_by_three_percent_a_second() {
    let flash = "var n\nexport function beforeRender() { n++ }\nexport function render() { var v = n == 3 ? 1 : 0.5; rgb(v, v, v) }";
    let hardware = playing("leds = 20; current_limit_ma = 800; dither = false", &[flash]);
    let at_pins = on_verilog(&hardware, 60 * MS);
    assert!(at_pins[..4].iter().map(|(_, picture)| picture[0].0[0]).eq([128, 128, 185, 93]));
    let frames = modelled(&hardware, 15_000);
    let level = |seconds: u64| frames[frames.partition_point(|(time_us, _)| *time_us < seconds * 1000 * MS)].1[0].0[0];
    // The limit leaves white 185.45, and so half of it 92.7, which 1.03 to the power of the seconds then raises.
    assert_eq!([1, 5, 10, 14].map(level), [95, 107, 125, 128]);
}

#[test]
fn a_limited_breath_keeps_its_shape() {
    let breath = "export function render() { var v = wave(time(2 / 65.536)); rgb(v, v, v) }";
    let hardware = playing("leds = 144", &[breath]);
    let frames = modelled(&hardware, 6000);
    for (&ma, (time_us, _)) in currents(&hardware, &frames).iter().zip(&frames).filter(|(_, frame)| frame.0 > 1000 * MS)
    {
        let wanted = 820.0 * (1.0 + (*time_us as f64 / 1e6 * std::f64::consts::PI).sin()) / 2.0;
        assert!(ma <= LIMIT_MA && (ma as f64 - wanted).abs() < 50.0, "{ma} mA at {time_us} µs, not {wanted:.0}");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn a_limited_picture_is_dithered_where_that_is_cheap_and_never_goes_over() {
    for (limit_ma, is_dithered) in [(LIMIT_MA, true), (100, false)] {
        let hardware = playing(&format!("leds = 144; current_limit_ma = {limit_ma}"), &[WHITE]);
        let frames = on_verilog(&hardware, 40 * MS);
        assert!(currents(&hardware, &frames).iter().all(|ma| (limit_ma * 4 / 5..=limit_ma).contains(ma)));
        assert_eq!(changes(frames).len() > 1, is_dithered);
    }
}

#[test]
#[ignore = "needs Verilator"]
fn white_balance_multiplies_each_channel_before_the_limit() {
    let settings = "leds = 2; dither = false; white_balance = [1, 0.85, 0.7]";
    let mixed = "export function render(index) { index ? hsv(0.5, 1, 1) : rgb(1, 1, 1) }";
    assert_eq!(on_verilog(&playing(settings, &[mixed]), 9 * MS)[0].1, [Rgb([255, 217, 178]), Rgb([0, 217, 178])]);
    let limited = playing("leds = 60; white_balance = [1, 0.5, 0]", &[WHITE]);
    assert!(currents(&limited, &on_verilog(&limited, 13 * MS)).iter().all(|ma| (830..=LIMIT_MA).contains(ma)));
}

#[test]
#[ignore = "needs Verilator"]
fn each_string_has_its_own_skip_direction_and_order() {
    let numbered = "export function render(index) { rgb((index + 1) / 255, 0.5, 0) }";
    for chip in ["ws2812b", "sk9822"] {
        let wiring = "skip = [2, 0, 1]; reverse = [false, true, true]; order = ['rgb', 'bgr', 'grb']";
        let hardware = playing(&format!("leds = [3, 5, 4]; chip = '{chip}'; dither = false; {wiring}"), &[numbered]);
        on_verilog(&hardware, 20 * MS);
        // Every string is read as if it were RGB, so the bytes show as they are on the wire.
        let (lights, mut bench) = (&design::<Pixel>(&hardware).lights, bench(&hardware, hardware.rate(), On::Verilog));
        let mut flash = SpiTarget::new(hardware.flash_model().unwrap(), &bench.pins);
        let mut decoder = StringsDecoder::new(lights.chip().unwrap().wire, lights.strings[0].order, 3, 5, true);
        let frames = collect(|sink| decoder.watch(&mut bench, 9 * MS, sink, &mut |bench| flash.observe(bench)));
        let (rgb, bgr, grb) = (|red| [red, 128, 0], |red| [0, 128, red], |red| [128, red, 0]);
        let dark = [0; 3];
        let wanted =
            [[dark, dark, rgb(1), rgb(2), rgb(3)], [8, 7, 6, 5, 4].map(bgr), [dark, grb(12), grb(11), grb(10), grb(9)]];
        assert_eq!(frames[0].1, wanted.as_flattened().iter().copied().map(Rgb).collect::<Vec<Rgb>>());
    }
}

#[test]
fn previews_and_the_wiring_show_how_each_string_is_fed() {
    let hardware = playing("leds = [2, 2]; skip = 1; reverse = [false, true]", &[WHITE]);
    let Preview::Live(mut show) = hardware.design.preview(hardware.rate(), &View::default()) else { panic!() };
    let lit: Vec<bool> = show.advance(50 * MS).iter().map(|light| light[0] > 0.0).collect();
    assert_eq!((lit, show.layout().places.len()), (vec![false, true, true, true, true, false], 6));
    assert!(show.status().contains("string 1: fed from far end, 1 skipped"));
    let wiring = Wiring::of(&hardware);
    assert!(
        [text::list(&wiring), drawing::svg(&wiring)].iter().all(|shown| shown.contains("fed from far end, 1 skipped"))
    );
}

#[test]
fn wiring_and_light_that_cannot_be_get_an_error_at_their_key() {
    let cases = [
        ("leds = [2, 2]\nskip = [1]", "each of 2 strings"),
        ("skip = -1", "whole number"),
        ("leds = 4096\nskip = 1", "4097 LEDs"),
        ("reverse = 1", "true or false"),
        ("leds = [2, 2]\norder = ['rgb', 'rgbw']", "each once"),
        ("chip = 'hub75'\nreverse = true", "no `reverse`"),
        ("white_balance = [1, 2, 1]", "from 0 to 1"),
        ("white_balance = 0.5", "white balance"),
        ("gamma = 0", "not a gamma"),
    ];
    for (setting, cause) in cases {
        let said = project_in(".".as_ref(), &format!("design = 'pixel'\n{setting}")).unwrap_err().to_string();
        assert!(
            said.contains(cause) && said.contains(&format!("test.toml:{}:", setting.lines().count() + 1)),
            "{said}"
        );
    }
}
