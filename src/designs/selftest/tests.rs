//! The self-test, judged at its pins.

use crate::board::BOARDS;
use crate::board::spec::Leds;
use crate::led::color::Rgb;
use crate::project::verify::verify;
use crate::sim::Engine;
use crate::sim::bench::PinBench;
use crate::sim::decode::uart::UartListener;
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::spi::SpiTarget;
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

/// Whether the iCEBreaker's red and green LEDs end up lit. The green one's pin may select a RAM on the flash's wires.
fn two_leds_on(held: &[&str], on: On) -> [bool; 2] {
    let mut bench = on_bench("board = 'icebreaker'; clock = 'external'; leds = 25", on);
    let [red_n, green_n, cs_n] = ["led_red_n", "led_green_n", "flash_cs_n"].map(|name| bench.pins.pin(name));
    held.iter().for_each(|port| bench.press(0, port));
    let mut has_read = false;
    while bench.next_change(600_000).unwrap() {
        has_read |= !bench.is_high(cs_n);
        assert!(bench.is_high(cs_n) || bench.is_high(green_n));
    }
    assert!(has_read);
    [red_n, green_n].map(|pin| !bench.is_high(pin))
}

#[test]
fn two_plain_leds_tell_of_the_clock_and_a_button_and_never_select_the_ram_with_the_flash() {
    assert_eq!(two_leds_on(&[], On::Rust), [false, true]);
    assert_eq!(two_leds_on(&["button_pattern_n"], On::Rust), [true, true]);
    assert_eq!(two_leds_on(&["button_brightness_n"], On::Rust), [true, true]);
}

#[test]
fn each_output_of_the_rgb_driver_has_the_colour_that_is_on_its_pad() {
    for board in BOARDS.iter().filter(|board| matches!(board.leds, Leds::Rgb(_))) {
        let hardware = hardware("selftest", &format!("board = '{}'", board.name));
        let verilog = hardware.verilog().unwrap();
        for (output, pad) in ["39", "40", "41"].into_iter().enumerate() {
            let (port, ..) = hardware.platform.pinout.bits().find(|bit| bit.2 == pad).unwrap();
            let wire = port.name.strip_prefix("led_").unwrap();
            let bit = ["blue_n", "green_n", "red_n"].iter().position(|name| *name == wire).unwrap();
            let wanted = [format!(".RGB{output}({wire})"), format!(".RGB{output}PWM(lit[{bit}])")];
            assert!(wanted.iter().all(|text| verilog.contains(text)), "{}: {wanted:?}", board.name);
        }
    }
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

/// Whether the crystal's LED is lit in the middle of each of the flash's first tries, on a slow clock.
fn lit_during_tries(settings: &str, flash: FlashModel, tries: u64, on: On) -> Vec<bool> {
    const TRY_NS: u64 = 163_840_000;
    let mut bench = bench(&hardware("selftest", &format!("leds = 1; chip = 'apa102'; {settings}")), mhz(0.4), on);
    let mut flash = SpiTarget::new(flash, &bench.pins);
    let [red_n, status] = ["led_red_n", "status"].map(|name| bench.pins.pin(name));
    let mut lit = Vec::new();
    for until_ns in (0..tries).map(|count| count * TRY_NS + TRY_NS / 2) {
        while bench.next_change(until_ns).unwrap() {
            flash.observe(&mut bench).unwrap();
        }
        assert!(!flash.is_selected());
        lit.push(if status.width > 0 { bench.output(status) & 1 == 1 } else { !bench.is_high(red_n) });
    }
    lit
}

/// A flash whose first reads have a wrong bit in the bitstream's preamble.
fn garbled(bad_reads: usize) -> FlashModel {
    FlashModel::with_content(&[]).garbling(bad_reads, 6)
}

#[test]
#[ignore = "needs Verilator"]
fn the_led_blinks_for_as_long_as_the_flash_cannot_be_read() {
    for board in ["", "board = 'alchitry-cu'"] {
        let lit = |flash: FlashModel| lit_during_tries(board, flash, 7, On::Verilog);
        assert_eq!(lit(garbled(0)), [true; 7]);
        assert_eq!(lit(garbled(1)), [true; 7], "the second try succeeds");
        assert_eq!(lit(garbled(4)), [true, false, true, false, true, true, true]);
        assert_eq!(lit(garbled(0).missing_its_first_wake()), [true; 7]);
        assert_eq!(lit(FlashModel::new(Vec::new())), [true, false, true, false, true, false, true]);
    }
    assert_eq!(lit_during_tries("", garbled(3), 4, On::Lockstep), [true, false, true, true]);
}

#[test]
fn the_flash_is_not_tried_without_all_its_pins() {
    let flash_ports = |settings: &str| {
        let hardware = hardware("selftest", settings);
        hardware.platform.pinout.ports().filter_map(|port| port.name.strip_prefix("flash_")).collect::<Vec<_>>()
    };
    assert_eq!(flash_ports(""), ["sck", "mosi", "miso", "cs_n"]);
    assert_eq!(flash_ports("usb_serial = true"), ["cs_n"]);
    assert!(flash_ports("pins.flash_cs_n = 'none'").is_empty());
    assert_eq!(lit_during_tries("usb_serial = true", FlashModel::new(Vec::new()), 2, On::Rust), [true; 2]);

    // A pin file from before the flash was tried.
    let folder = tempfile::tempdir().unwrap();
    let pcf = "set_io led 18\nset_io crystal 20\nset_io led_red_n 41\nset_io led_green_n 39\nset_io led_blue_n 40\n";
    std::fs::write(folder.path().join("old.pcf"), pcf).unwrap();
    let hardware = project_in(folder.path(), "design = 'selftest'\npcf = 'old.pcf'").unwrap().hardware;
    assert!(!hardware.verilog().unwrap().contains("flash_probe"));
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree() {
    the_led_tells_of_the_clock_and_each_button_on(On::Lockstep);
    the_serial_port_echoes_at_any_speed_on(On::Lockstep);
    assert_eq!(two_leds_on(&[], On::Lockstep), [false, true]);
    let mut bench = on_bench("leds = 25", On::Lockstep);
    while bench.next_change(3_000_000).unwrap() {}
}

#[test]
#[ignore = "needs yosys, nextpnr and Verilator"]
fn the_netlist_shows_the_picture() {
    assert_eq!(verify(&hardware("selftest", ""), Engine::Bitstream, None, 30 * MS, &|_| {}).unwrap().pictures, 1);
}
