//! The cache, and the build driver with the real tools.

use super::cache;
use super::job::{BuildReport, Job};
use crate::board::UPDUINO;
use crate::board::clock::ClockRate;
use std::sync::atomic::{AtomicUsize, Ordering};

pub fn job(verilog: String, rate: ClockRate) -> Job {
    let pcf = "set_io clock 20\nset_io led 18\n".into();
    Job { heading: String::new(), verilog, pcf, board: &UPDUINO, rate, appendix: None, no_rw_check: false }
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
        assert_eq!(cache::memoize("tests", &inputs, make).unwrap().bytes, b"result");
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
        let job = job(verilog, UPDUINO.pll().rate());
        let out = tempfile::tempdir().unwrap();
        let report = BuildReport { logic_cells: 1, block_rams: 0, sprams: 0, dsps: 0, clock_mhz: 24.0, fmax_mhz: 30.0 };
        std::fs::write(out.path().join("report.json"), serde_json::to_vec(&report).unwrap()).unwrap();
        std::fs::write(out.path().join("top.bin"), "stale").unwrap();
        let error = job.build(out.path(), &|_| {}).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
        assert!(!out.path().join("top.bin").exists() && out.path().join("logs/yosys.log").exists());
    }
}
