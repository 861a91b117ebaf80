//! Formal proofs of the ring's emitted Verilog.

use super::support::*;
use crate::tests::proof::Proof;

#[test]
#[ignore = "needs yosys"]
fn one_wire_pulses_and_the_latch_gap() {
    let proof = Proof {
        checker: include_str!("one_wire.v"),
        exposed: &["core.leds.tick"],
        cutpoints: &["core.time_base.tick", "core.frame_buffer.slices$valid", "core.frame_buffer.slices$data"],
    };
    let breaks = [
        ("leds", "shape = 24'h1d0f07", "shape = 24'h1d1007"),
        ("leds$one_wire$0", "latch_done$q & slices$valid", "slices$valid"),
    ];
    proof.holds(&hardware("ring", ""), &breaks);
}

#[test]
#[ignore = "needs yosys"]
fn an_upload_never_writes_to_the_sets_before_its_finish() {
    let proof = Proof {
        checker: include_str!("upload.v"),
        exposed: &[
            "core.store.write$enable",
            "core.upload$0.storing",
            "core.upload$0.byte_taken",
            "core.upload$0.receiver.bytes$data",
            "core.upload$0.refuse",
            "core.upload$0.abandon",
            "core.upload$0.silence.value",
        ],
        cutpoints: &[
            "core.upload$0.receiver.bytes$valid",
            "core.upload$0.receiver.bytes$data",
            "core.upload$0.receiver.framing_error",
            "core.upload$0.reset",
            "core.upload$0.silence.wraps",
            "core.upload$0.silence.value",
            "core.upload$0.receiver.busy",
        ],
    };
    let breaks = [
        ("upload$0", "else if (word_ends & is_finish$q)", "else if (word_ends)"),
        ("upload$0", "finish_opcode = 4'h2", "finish_opcode = 4'h3"),
    ];
    proof.holds(&hardware("ring", ""), &breaks);
}
