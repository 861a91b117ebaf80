//! The default pins, and the build driver with the real tools.

use super::support::*;
use crate::board::{ALCHITRY_CU, BOARDS, UPDUINO};
use crate::project::keys::DESIGNS;
use crate::project::pins;
use crate::toolchain::build::{BuildReport, Job};
use crate::toolchain::cache;
use std::sync::atomic::{AtomicUsize, Ordering};

#[test]
fn the_constraints_folder_holds_exactly_what_is_emitted() {
    let code = |pcf: &str| pcf.lines().filter(|line| !line.starts_with('#')).map(String::from).collect::<Vec<_>>();
    for (design, board) in DESIGNS.into_iter().flat_map(|design| BOARDS.map(|board| (design, board))) {
        let hardware = hardware(design, &format!("board = '{}'", board.name));
        assert_eq!(
            code(&hardware.pinout.pcf(board)),
            code(pins::default_pcf(design, board)),
            "{design} on {}",
            board.name
        );
    }
}

#[test]
fn default_pins_on_the_cu_are_on_its_header_or_dedicated() {
    for pin in DESIGNS.into_iter().flat_map(|design| pins::defaults(design, &ALCHITRY_CU)) {
        assert_eq!(ALCHITRY_CU.pad_of(&ALCHITRY_CU.pin_name(&pin.pad)), Some(pin.pad));
    }
}

#[test]
fn the_cache_makes_a_result_once_and_again_if_it_is_damaged() {
    let unique = tempfile::tempdir().unwrap();
    let (inputs, made) = ([unique.path().to_str().unwrap()], AtomicUsize::new(0));
    let get = || {
        let make = || {
            made.fetch_add(1, Ordering::SeqCst);
            std::thread::sleep(std::time::Duration::from_millis(50));
            Ok(b"result".to_vec())
        };
        assert_eq!(cache::remember("tests", &inputs, make).unwrap().bytes, b"result");
    };
    std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(get))));
    assert_eq!(made.load(Ordering::SeqCst), 1);
    let entry = cache::root().join("tests").join(cache::key(&inputs));
    let mut damaged = std::fs::read(&entry).unwrap();
    *damaged.last_mut().unwrap() ^= 1;
    for (times, bytes) in [(2, &damaged[..]), (3, b"")] {
        std::fs::write(&entry, bytes).unwrap();
        get();
        assert_eq!(made.load(Ordering::SeqCst), times);
    }
    [entry.with_extension("lock"), entry].iter().for_each(|file| std::fs::remove_file(file).unwrap());
}

pub fn built(design: &str, settings: &str) -> BuildReport {
    let out = tempfile::tempdir().unwrap();
    let report = hardware(design, settings).job().unwrap().build(out.path(), &|_| {}).unwrap().report;
    assert!(out.path().join("top.bin").exists() && out.path().join("logs/nextpnr-ice40.log").exists());
    assert_eq!(report.dsps, 0);
    report
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn every_design_builds_for_the_upduino() {
    assert!(DESIGNS.iter().all(|design| built(design, "").clock_mhz == 24.0));
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn every_design_builds_for_the_alchitry_cu() {
    assert!(DESIGNS.iter().all(|design| built(design, "board = 'alchitry-cu'").clock_mhz == 23.958));
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn the_largest_sequencers_and_the_other_clock_and_port_build() {
    assert!(built("ring", "leds = 256; chip = 'sk6812-rgbw'; brightness_cap = 99; clock = 'internal'").fmax_mhz > 26.4);
    assert!(built("star", "leds = 256; strings = 12; chip = 'apa102'; usb_serial = true").fmax_mhz > 24.0);
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn a_latch_an_undriven_wire_or_a_missed_clock_fails_and_leaves_no_bitstream() {
    let faults = [
        ("reg held; always @(*) if (clock) held = n[0]; assign led = held;", "has a latch"),
        ("wire loose; assign led = loose & n[0];", "undriven wire"),
        (
            "reg [199:0] slow = 1; always @(posedge clock) slow <= slow + {slow, n[0]}; assign led = slow[199];",
            "misses its clock",
        ),
    ];
    for (body, cause) in faults {
        let verilog = format!(
            "module top(input clock, output led); reg [1:0] n = 0; always @(posedge clock) n <= n + 1; {body} endmodule"
        );
        let job = Job {
            verilog,
            pcf: "set_io clock 20\nset_io led 18\n".into(),
            board: &UPDUINO,
            rate: UPDUINO.pll().rate(),
            appendix: None,
        };
        let out = tempfile::tempdir().unwrap();
        std::fs::write(out.path().join("top.bin"), "stale").unwrap();
        let error = job.build(out.path(), &|_| {}).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
        assert!(!out.path().join("top.bin").exists() && out.path().join("logs/yosys.log").exists());
    }
}

/// The reference is what yosys puts in the RAMs when it is given the words directly.
#[test]
#[ignore = "needs yosys and nextpnr"]
fn a_swapped_bitstream_holds_exactly_the_new_words() {
    use crate::toolchain::memories::Lifted;
    use crate::toolchain::tools::{ICEUNPACK, YOSYS};
    use rand::Rng;
    let mut hardware = hardware("ring", "");
    let mut random = random(3);
    sequencer_mut(&mut hardware).sets = [(); 4].map(|()| (0..256).map(|_| random.r#gen()).collect());
    let (job, out) = (hardware.job().unwrap(), tempfile::tempdir().unwrap());
    built("ring", "");
    assert!(job.build(out.path(), &|_| {}).unwrap().was_cached);
    assert_eq!(Lifted::new(&job.verilog).memories.len(), 4);
    // iceunpack checks the CRC.
    ICEUNPACK.find().unwrap().run_checked(out.path(), ["top.bin", "top.asc"]).unwrap();
    YOSYS
        .find()
        .unwrap()
        .run_checked(
            out.path(),
            ["-p", "read_verilog top.v; synth_ice40 -no-rw-check -run :map_gates; opt_clean; write_verilog direct.v"],
        )
        .unwrap();
    let read = |name: &str| std::fs::read_to_string(out.path().join(name)).unwrap();
    let (asc, direct) = (read("top.asc"), read("direct.v"));
    let swapped: Vec<String> =
        asc.split(".ram_data").skip(1).map(|ram| ram.lines().skip(1).take(16).collect()).collect();
    let initial = |ram: &str| ram.split("(256'h").skip(1).map(|digits| &digits[..64]).collect::<String>();
    let rams = direct
        .split("SB_RAM40_4K #")
        .skip(1)
        .filter_map(|ram| ram.split(';').next())
        .filter(|ram| ram.split_once("\n  ) ").unwrap().1.starts_with("\\core.store"));
    let expected: Vec<String> = rams.map(initial).filter(|contents| contents.len() == 1024).collect();
    assert_eq!(expected.len(), 8);
    assert!(expected.iter().all(|contents| swapped.contains(contents)));
}
