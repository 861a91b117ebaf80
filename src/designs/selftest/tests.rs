//! The self-test, judged at its pins.

use crate::led::color::Rgb;
use crate::project::verify::verify;
use crate::sim::Engine;
use crate::sim::bench::PinBench;
use crate::sim::decode::uart::UartListener;
use crate::sim::parts::flash::FlashModel;
use crate::tests::support::*;

fn on_bench(settings: &str, on: On) -> PinBench {
    let hardware = hardware("selftest", settings);
    bench(&hardware, hardware.rate(), on)
}

/// The board's LED after 400 µs of a crystal of this many MHz, with some buttons held.
fn color(crystal_mhz: f64, held: &[&str], on: On) -> String {
    let mut bench = on_bench("leds = 25", on);
    let crystal = bench.pins.pin("crystal");
    (0..(800.0 * crystal_mhz) as u32)
        .for_each(|edge| bench.schedule((500.0 * f64::from(edge) / crystal_mhz) as u64, crystal, edge % 2 == 1));
    held.iter().for_each(|port| bench.press(0, port));
    while bench.next_change(400_000).unwrap() {}
    let lit =
        ["red", "green", "blue"].into_iter().filter(|name| !bench.is_high(bench.pins.pin(&format!("led_{name}_n"))));
    lit.collect::<Vec<_>>().join("+")
}

fn the_led_tells_of_the_clock_and_each_button_on(on: On) {
    // The internal oscillator may be 10 % off either way.
    assert_eq!([10.9, 12.0, 13.3, 0.0, 0.8].map(|mhz| color(mhz, &[], on)), ["green", "green", "green", "red", "red"]);
    let buttons = ["button_pattern_n", "button_brightness_n"];
    for mhz in [0.0, 12.0] {
        let colors = [&buttons[..1], &buttons[1..], &buttons].map(|held| color(mhz, held, on));
        assert_eq!(colors, ["blue", "red+green", "red+green+blue"]);
    }
}

#[test]
fn the_led_tells_of_the_clock_and_each_button() {
    the_led_tells_of_the_clock_and_each_button_on(On::Rust);
}

#[test]
fn each_frame_is_red_green_blue_and_every_tenth_white() {
    let hardware = hardware("selftest", "leds = 25");
    let mut rig =
        hardware.design.rig(on_bench("leds = 25", On::Rust), FlashModel::with_content(&[]), &Default::default(), true);
    let frames = collect(|sink| rig.play(3 * MS, sink));
    let mut wanted = vec![Rgb::BLACK; 25];
    for (led, color) in [(0, [24, 0, 0]), (1, [0, 24, 0]), (2, [0, 0, 24]), (9, [24; 3]), (19, [24; 3])] {
        wanted[led] = Rgb(color);
    }
    assert!(frames.len() == 2 && frames.iter().all(|(_, picture)| *picture == wanted), "{frames:?}");
}

fn the_serial_port_echoes_at_any_speed_on(on: On) {
    for baud in [115_200, 2_000_000] {
        let (mut bench, mut listener) = (on_bench("leds = 25", on), UartListener::new(baud));
        let end_ns = bench.send_serial(1000, bench.pins.pin("uart_rx"), baud.into(), b"Glow") + 20_000;
        while bench.now_ns() < end_ns {
            bench.next_change(end_ns).unwrap();
            listener.observe(bench.now_ns(), bench.is_high(bench.pins.pin("uart_tx"))).unwrap();
        }
        assert_eq!(listener.received, b"Glow");
    }
}

#[test]
fn the_serial_port_echoes_at_any_speed() {
    the_serial_port_echoes_at_any_speed_on(On::Rust);
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree() {
    the_led_tells_of_the_clock_and_each_button_on(On::Lockstep);
    the_serial_port_echoes_at_any_speed_on(On::Lockstep);
    let mut bench = on_bench("leds = 25", On::Lockstep);
    while bench.next_change(3_000_000).unwrap() {}
}

#[test]
#[ignore = "needs yosys, nextpnr and Verilator"]
fn the_netlist_shows_the_picture() {
    assert_eq!(verify(&hardware("selftest", ""), Engine::Bitstream, None, 30 * MS, &|_| {}).unwrap().pictures, 1);
}
