//! The cube over Adalight, judged at its pins.

use super::spi::HostRig;
use crate::led::adalight::adalight_frame;
use crate::tests::support::On;

fn frame(seed: u8) -> Vec<u8> {
    adalight_frame(&[0, 1, 2, 3].map(|led| [seed, led, 0x80 + led])).unwrap()
}

/// Sends the parts back to back, and gives the first LED's red in each refresh.
fn reds(parts: &[&[u8]], quiet_us: u64, on: On) -> Vec<u8> {
    let mut rig = HostRig::new("strings = 2; leds = 2; baud = 2000000", 1.0, on);
    rig.host_ns = rig.bench.send_serial(rig.host_ns, rig.bench.pins.pin("uart_rx"), 2e6, &parts.concat());
    rig.run(quiet_us);
    let refreshes = rig.refreshes();
    for refresh in &refreshes {
        let red = refresh[0][1];
        assert_eq!(
            refresh.concat()[..11],
            [0, red, 0x80, 1, red, 0x81, 2, red, 0x82, 3, red],
            "green, red, blue, and nothing torn"
        );
    }
    refreshes.iter().map(|refresh| refresh[0][1]).collect()
}

fn each_fault_costs_that_frame_only(on: On) {
    let good = frame(9);
    let spoiled = |index: usize| [&good[..index], &[good[index] ^ 4], &good[index + 1..]].concat();
    let mut faults: Vec<Vec<u8>> = (0..6).map(spoiled).collect();
    faults.extend([1, 3, 6, 7, 12, 13, 14, 16, 17].map(|bytes| good[..bytes].to_vec()));
    for fault in faults {
        assert_eq!(reds(&[&frame(1), &fault, &frame(2)], 100, on), [1, 2], "{fault:02X?}");
    }
}

#[test]
fn a_bad_header_or_a_short_frame_costs_that_frame_only() {
    each_fault_costs_that_frame_only(On::Rust);
}

#[test]
fn a_frame_that_ends_like_a_header_is_still_shown() {
    let mut awkward = frame(3);
    *awkward.last_mut().unwrap() = b'A';
    assert_eq!(reds(&[&awkward, &frame(4)], 100, On::Rust), [3, 4]);
}

#[test]
fn a_framing_error_drops_its_frame() {
    let mut rig = HostRig::new("strings = 2; leds = 2; baud = 2000000", 1.0, On::Rust);
    let (pin, bytes) = (rig.bench.pins.pin("uart_rx"), frame(1));
    let end_ns = rig.bench.send_serial(rig.host_ns, pin, 2e6, &bytes[..9]);
    rig.bench.schedule(end_ns + 100, pin, false);
    rig.bench.schedule(end_ns + 5000, pin, true);
    rig.host_ns = rig.bench.send_serial(end_ns + 15_000, pin, 2e6, &bytes[9..]);
    rig.run(100);
    assert!(rig.refreshes().is_empty());
}

#[test]
#[ignore = "needs Verilator"]
fn silence_settles_a_frame_that_ends_like_a_header() {
    let mut awkward = frame(3);
    *awkward.last_mut().unwrap() = b'A';
    assert_eq!(reds(&[&awkward], 45_000, On::Verilog), [3]);
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree() {
    each_fault_costs_that_frame_only(On::Lockstep);
    any_count_shows_what_fits_on(On::Lockstep);
}

/// A cube that has been sent these bytes.
fn after_sending(settings: &str, bytes: &[u8], on: On) -> HostRig {
    let mut rig = HostRig::new(&format!("strings = 2; leds = 2; baud = 2000000; {settings}"), 1.0, on);
    rig.host_ns = rig.bench.send_serial(rig.host_ns, rig.bench.pins.pin("uart_rx"), 2e6, bytes);
    rig
}

/// The red of each of the four LEDs, in each refresh so far, once the host has been quiet for `quiet_us` more.
fn pictures(rig: &mut HostRig, quiet_us: u64) -> Vec<Vec<u8>> {
    rig.run(quiet_us);
    rig.refreshes().iter().map(|refresh| refresh.concat().chunks(3).map(|led| led[1]).collect()).collect()
}

/// A frame whose header counts `claimed` LEDs, and that has `sent`.
fn miscounted(claimed: usize, sent: u8) -> Vec<u8> {
    let colors = (1..=sent).flat_map(|led| [led; 3]);
    adalight_frame(&vec![[0; 3]; claimed]).unwrap().into_iter().take(6).chain(colors).collect()
}

fn any_count_shows_what_fits_on(on: On) {
    let mut awa = [miscounted(4, 4), vec![0x11, 0x22, 0x33]].concat();
    awa[1] = b'w';
    let frames = [
        (miscounted(5, 4), [1, 2, 3, 4]),
        (miscounted(300, 9), [1, 2, 3, 4]),
        (miscounted(3, 3), [1, 2, 3, 0]),
        (miscounted(1, 4), [1, 0, 0, 0]),
        (miscounted(3, 2), [1, 2, 0, 0]),
        (awa, [1, 2, 3, 4]),
    ];
    for (bytes, reds) in frames {
        let shown =
            pictures(&mut after_sending("", &[frame(7), vec![0; 9], bytes.clone(), frame(8)].concat(), on), 300);
        assert_eq!(shown, [[7; 4], reds, [8; 4]], "{bytes:02X?}");
    }
}

#[test]
fn any_count_shows_what_fits() {
    any_count_shows_what_fits_on(On::Rust);
}

#[test]
#[ignore = "needs Verilator"]
fn a_quiet_host_gets_black_only_if_that_is_set() {
    let mut rig = after_sending("idle_seconds = 1", &miscounted(4, 3), On::Verilog);
    assert_eq!(pictures(&mut rig, 980_000), [[1, 2, 3, 0]]);
    assert_eq!(pictures(&mut rig, 2_100_000 - 980_000), [[1, 2, 3, 0], [0; 4]]);
    assert_eq!(pictures(&mut after_sending("", &miscounted(4, 3), On::Verilog), 1_100_000), [[1, 2, 3, 0]]);
}
