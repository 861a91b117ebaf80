//! The chips of 16 bits, at the pins.

use super::support::*;
use crate::designs::Hardware;
use crate::designs::pixel::settings::Pixel;
use crate::led::adalight::frame_of;
use crate::led::color::{Order, Rgb};
use crate::led::shown::{Coding, Shown};
use crate::sim::decode::strings::StringsDecoder;
use crate::sim::parts::spi::SpiTarget;
use crate::sim::trace::TraceWriter;

const CHIPS: [&str; 3] = ["ws2816", "ucs8903", "hd108"];
const NUMBERED: &str =
    "export function render(index) { rgb((index + 1) / 256 / 256, 0x12 / 256 + 0x34 / 256 / 256, 1) }";

/// Each chip's tests share one logic.
fn two_strings(chip: &str, more: &str) -> String {
    format!("chip = '{chip}'; leds = [3, 2]; baud = 2000000; fade_seconds = 0; {more}")
}

fn first_picture(hardware: &Hardware) -> Vec<Shown> {
    exact_refreshes(hardware, &lasting(25 * MS), On::Verilog).remove(0)
}

#[test]
#[ignore = "needs Verilator"]
fn every_bit_reaches_its_led_with_skips_directions_and_orders() {
    for (chip, usual) in CHIPS.into_iter().zip(["grb", "rgb", "rgb"]) {
        let wiring = format!("skip = [1, 0]; reverse = [false, true]; order = ['{usual}', 'bgr']");
        let hardware = playing(&two_strings(chip, &wiring), &[NUMBERED]);
        let (lit, black) = (|number: u16| Shown::Words([number, 0x1234, 0xFFFF]), Shown::Words([0; 3]));
        assert_eq!(first_picture(&hardware), [black, lit(1), lit(2), lit(3), lit(5), lit(4), black, black], "{chip}");

        // Read as if they were RGB, the words show as they are on the wire.
        let (wire, mut bench) =
            (design::<Pixel>(&hardware).lights.chip().unwrap(), bench(&hardware, hardware.rate(), On::Verilog));
        let mut flash = SpiTarget::new(hardware.flash_model().unwrap(), &bench.pins);
        let mut decoder = StringsDecoder::of_wires(wire.wire, Coding::Words, &[(4, Order::RGB), (2, Order::RGB)], true);
        let sent = collect_exactly(|sink| decoder.watch(&mut bench, 25 * MS, sink, &mut |bench| flash.observe(bench)));
        let first = if chip == "ws2816" { [0x1234, 1, 0xFFFF] } else { [1, 0x1234, 0xFFFF] };
        assert_eq!([sent[0].1[1], sent[0].1[4]], [first, [0xFFFF, 0x1234, 5]].map(Shown::Words), "{chip}");
        assert_eq!(wire.default_order().to_string(), usual);
    }
}

#[test]
#[ignore = "needs Verilator"]
fn pulses_are_within_each_datasheet() {
    // T0H, T1H, T0L and T1L, typed here apart from the table that the design and the decoder use.
    let sheets = [
        ("ws2816", [200..=320, 520..=800, 800..=1200, 480..=1000]),
        ("ucs8903", [360..=440, 650..=950, 800..=2000, 400..=2000]),
    ];
    for (chip, windows) in sheets {
        let hardware = playing(&two_strings(chip, ""), &[NUMBERED]);
        let mut bench = bench(&hardware, hardware.rate(), On::Verilog);
        let mut flash = SpiTarget::new(hardware.flash_model().unwrap(), &bench.pins);
        let (led, mut edges) = (bench.pins.pin("led"), Vec::new());
        while edges.len() < 2 * 3 * 48 {
            assert!(bench.next_change(25_000 * MS).unwrap());
            flash.observe(&mut bench).unwrap();
            if bench.output(led) & 1 != edges.len() as u64 % 2 {
                edges.push(bench.now_ns());
            }
        }
        for bit in edges.windows(3).step_by(2) {
            let (high, low) = (bit[1] - bit[0], bit[2] - bit[1]);
            let value = usize::from(high > 500);
            assert!(windows[value].contains(&high) && windows[2 + value].contains(&low), "{chip}: {high}, {low}");
        }
    }
}

#[test]
#[ignore = "needs Verilator"]
fn the_limit_holds_and_nothing_is_dithered() {
    for chip in CHIPS {
        let hardware =
            playing(&two_strings(chip, "current_limit_ma = 100"), &["export function render() { rgb(1, 1, 1) }", BUSY]);
        let pictures = exact_refreshes(&hardware, &lasting(45 * MS), On::Verilog);
        assert!(pictures.len() > 2 && pictures.iter().all(|picture| *picture == pictures[0]));
        assert_eq!(hardware.design.power().milliamps(&pictures[0]), 100, "{chip}");
        assert!(
            exact_refreshes(&playing(&two_strings(chip, "brightness = 77"), &[BUSY]), &lasting(45 * MS), On::Verilog)
                .len()
                > 2
        );
    }
}

#[test]
#[ignore = "needs Verilator"]
fn a_pictures_dim_colours_and_a_streams_bytes_fill_the_words() {
    let dim = png_of(&[[12, 8, 255]; 5]);
    let streamed: Vec<Rgb> = (0..5).map(|led| Rgb([led, 128, 255])).collect();
    for chip in CHIPS {
        let hardware = project_with(&two_strings(chip, "show = { image = 'a.png' }"), &[("a.png", &dim)]).unwrap();
        // A screen's 12 and 8 are both under half a byte's step.
        assert!(matches!(first_picture(&hardware)[0], Shown::Words([77..=80, 31..=33, 0xFFFF])), "{chip}");
        let stimulus = sending(&[(20, &frame_of(&streamed).unwrap())], 40);
        let frames = collect_exactly(|sink| rig(&hardware, &stimulus, On::Verilog).play(stimulus.end_us, sink));
        let wanted: Vec<Shown> = (0..5).map(|led| Shown::Words([led * 0x101, 0x8080, 0xFFFF])).collect();
        assert_eq!(frames.last().unwrap().1[..5], wanted, "{chip}");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree_on_words_with_a_clock() {
    assert_first_frame_in_lockstep(&playing(&two_strings("hd108", "brightness = 200"), &[NUMBERED]));
}

#[test]
fn a_trace_has_twelve_digits_for_such_an_led() {
    let (hardware, mut trace) = (playing("chip = 'ws2816'; leds = 2", &[NUMBERED]), TraceWriter::new(Vec::new(), 2));
    hardware
        .design
        .play_model(hardware.rate(), &lasting(20 * MS), &mut |time_us, leds| trace.frame(time_us, leds))
        .unwrap();
    let text = String::from_utf8(trace.finish(0).unwrap()).unwrap();
    assert!(text.ends_with(" 0.0=00011234ffff 0.1=00021234ffff\nend 0\n"), "{text}");
}
