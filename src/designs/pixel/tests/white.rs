//! Temperatures, and a white die that has a colour of its own.

use super::support::*;
use crate::designs::Hardware;
use crate::led::adalight::frame_of;
use crate::led::color::Rgb;
use crate::led::shown::Shown;
use crate::led::white::of_kelvin;
use crate::settings::Settings;
use crate::settings::channels::Channels;
use crate::settings::value::Entry;

/// All the tests at the pins share this logic.
const WARM_DIE: &str = "chip = 'ws2814'; white_kelvin = 3000; leds = [4, 4]; baud = 2000000; fade_seconds = 0";

fn dies(led: Shown) -> [u8; 4] {
    let Shown::WithWhite(dies, _) = led else { panic!("{led} has no white") };
    dies
}

fn warm(more: &str) -> Hardware {
    hardware("pixel", &format!("{WARM_DIE}; {more}"))
}

#[test]
fn a_temperature_has_a_black_bodys_colour_in_a_project_and_in_an_effect() {
    // Mitchell Charity's table of black-body colours, for the 2 degree observer. Its white is D65, which is a little greener.
    for (kelvin, screen) in
        [(2000, [255, 137, 18]), (3000, [255, 180, 107]), (4000, [255, 209, 163]), (10_000, [204, 219, 255])]
    {
        let known = screen.map(|byte| (f64::from(byte) / 255.0).powf(2.2));
        assert!(of_kelvin(kelvin).iter().zip(known).all(|(ours, known)| (ours - known).abs() < 0.06), "{kelvin}");
    }
    let effect = layer("export function render(index) { kelvin(1400 + index * 100, index == 20 ? 0.25 : 1) }");
    for (index, color) in (0..).zip(&first_frames(&[effect], &environment(95), Vec::new(), 1)[0]) {
        let brightness = if index == 20 { 0.25 } else { 1.0 };
        let wanted = of_kelvin((1400 + index * 100).clamp(1800, 10_000)).map(|light| light * brightness * 65536.0);
        assert!(color.iter().zip(wanted).all(|(&got, wanted)| (f64::from(got) - wanted).abs() < 8.0), "{index}");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn the_dies_own_colour_is_the_die_alone_and_red_is_still_red() {
    for (color, wanted) in [("3000K", [0, 0, 0, 255]), ("red", [255, 0, 0, 0]), ("6500K", [0, 125, 215, 255])] {
        let hardware =
            warm(&format!("current_limit_ma = 0; show = {{ effect = 'solid', controls = {{ color = '{color}' }} }}"));
        let leds = exact_refreshes(&hardware, &lasting(20 * MS), On::Verilog).concat();
        let is_near = |led: &Shown| {
            dies(*led).iter().zip(wanted).all(|(got, wanted)| got.abs_diff(wanted) <= u8::from(color == "6500K"))
        };
        assert!(leds.len() > 100 && leds.iter().all(is_near), "{color}: {}", leds[0]);
    }
}

#[test]
#[ignore = "needs Verilator"]
fn layers_and_a_dissolve_keep_to_the_model_and_to_a_limit_on_what_is_sent() {
    let layers = "layer = [{ effect = 'plasma' }, { effect = 'white', blend = 'add', opacity = 0.6 }]";
    let shows = format!("show = [{{ seconds = 0.02, {layers} }}, {{ effect = 'white' }}, {{ effect = 'wake-up' }}]");
    let wiring = "skip = [0, 1]; reverse = [true, false]; order = ['wrgb', 'grbw']; transition = 'dissolve'";
    let settings = format!("{WARM_DIE}; {wiring}; fps = 1000; current_limit_ma = 120; {shows}")
        .replace("fade_seconds = 0", "fade_seconds = 0.01");
    let pictures = exact_refreshes(&hardware("pixel", &settings), &lasting(60 * MS), On::Verilog);
    // 55 mA is three dies full on.
    let milliamps =
        |picture: &Vec<Shown>| picture.iter().flat_map(|&led| dies(led)).map(f64::from).sum::<f64>() * 55.0 / 765.0;
    assert!(pictures.iter().map(milliamps).all(|drawn| (90.0..=120.0).contains(&drawn)));
    assert!(milliamps(pictures.last().unwrap()) > 100.0 && pictures.len() > 20);
}

#[test]
#[ignore = "needs Verilator"]
fn a_stream_and_a_picture_reach_the_die_too() {
    let picture = png_of(&[[255, 188, 110]; 8]);
    let hardware =
        project_with(&format!("{WARM_DIE}; dither = false; show = {{ image = 'a.png' }}"), &[("a.png", &picture)])
            .unwrap();
    let mut settings = Settings::default();
    [("white_kelvin", "3000"), ("channels_per_led", "4")]
        .iter()
        .for_each(|(key, value)| settings.set(key, Entry::typed(value)));
    let from_rgbw = Channels::read(&mut settings).to_rgb(&[0, 0, 0, 255]);
    let streamed = [Rgb([255, 131, 40]), Rgb(from_rgbw.try_into().unwrap()), Rgb([128, 65, 20]), Rgb([0, 255, 0])];
    let stimulus = sending(&[(20, &frame_of(&streamed).unwrap())], 35);
    let frames = collect_exactly(|sink| rig(&hardware, &stimulus, On::Verilog).play(stimulus.end_us, sink));
    let shown = [&frames[0].1[..1], &frames.last().unwrap().1[..5]].concat();
    let wanted = [[0, 0, 0, 255], [0, 0, 0, 255], [0, 0, 0, 255], [0, 0, 0, 128], [0, 255, 0, 0], [0; 4]];
    for (led, wanted) in shown.into_iter().zip(wanted) {
        assert!(dies(led).iter().zip(wanted).all(|(got, wanted)| got.abs_diff(wanted) <= 7), "{led}, not {wanted:?}");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree_on_the_white() {
    let pale = "export function render(index) { hsv(index / 7, 0.6, 0.3 + index / 10) }";
    assert_first_frame_in_lockstep(&playing(WARM_DIE, &[pale]));
}

#[test]
fn a_preview_shows_the_dies_own_colour() {
    let hardware =
        warm("dither = false; current_limit_ma = 0; show = { effect = 'solid', controls = { color = '3000K' } }");
    let led = collect_exactly(|sink| hardware.design.play_model(hardware.rate(), &lasting(20 * MS), sink))[0].1[0];
    assert_eq!((dies(led), led.rgb()), ([0, 0, 0, 255], Rgb([255, 130, 40])));
}

#[test]
fn a_wrong_white_is_an_error_at_its_line() {
    for (settings, cause) in [
        ("white_kelvin = 3000", "no white die"),
        ("chip = 'ws2814'; white_kelvin = 900", "from 1800 to 10000"),
        ("chip = 'ws2814'; white_kelvin = '3000K'", "without quotes"),
        ("show = { effect = 'solid', controls = { color = '900K' } }", "from 1800K to 10000K"),
        ("chip = 'ucs2904'", "`sk6812-rgbw`"),
    ] {
        let error = project_with(settings, &[]).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("test.toml:"), "{error}");
    }
}
