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
    faults.extend([3, 5].map(|leds| adalight_frame(&vec![[9; 3]; leds]).unwrap()));
    faults.extend([1, 3, 6, 7, 12, 13, 14, 16, 17].map(|bytes| good[..bytes].to_vec()));
    for fault in faults {
        assert_eq!(reds(&[&frame(1), &fault, &frame(2)], 100, on), [1, 2], "{fault:02X?}");
    }
}

#[test]
fn a_bad_header_a_wrong_count_or_a_short_frame_costs_that_frame_only() {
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
}
