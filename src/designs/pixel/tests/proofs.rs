//! Formal proofs of the emitted Verilog.

use super::support::*;
use crate::tests::proof::Proof;

/// With these free, any show may be loaded at once, and no time has to be counted.
const SHORT_CUTS: &[&str] = &[
    "core.power_on.reset",
    "core.loader.words.at_last",
    "core.loader.words.value",
    "core.loader.has_word.q",
    "core.loader.word.q",
    "core.loader.is_ours.q",
    "core.loader.check.q",
    "core.loader.flash.reads$ready",
    "core.pacer.rested.q",
    "core.painter.completes",
    "core.painter.frame$enable",
    "core.processor.halted",
    "core.serial.has_frame",
    "core.serial.has_upload",
    "core.serial.starts",
];

#[test]
#[ignore = "needs yosys"]
fn a_frame_that_is_being_sent_is_never_written() {
    let proof = Proof {
        checker: include_str!("frames.v"),
        inner: &[
            "core.pacer.sender_idle",
            "core.frames.read$data",
            "core.frames.rams$0.write",
            "core.frames.rams$0.read_data",
            "core.frames.rams$1.write",
            "core.frames.rams$1.read_data",
        ],
        freed: SHORT_CUTS,
    };
    let breaks = [("pacer", "rested$q & sender_idle", "rested$q"), ("frames", "rams$1$write = 1'b0;", "")];
    proof.holds(&playing("", &[]), &breaks);
    proof.holds(&playing("chip = 'hub75'", &[]), &breaks[..1]);
}

#[test]
#[ignore = "needs yosys"]
fn an_effect_cannot_write_code() {
    let proof = Proof {
        checker: include_str!("code.v"),
        inner: &[
            "core.loader.running",
            "core.processor.code_words",
            "core.processor.memory$0.write",
            "core.processor.memory$0.address",
            "core.processor.memory$1.write",
            "core.processor.memory$1.address",
        ],
        freed: SHORT_CUTS,
    };
    let breaks = [("processor", "stores = 1'b0;", "stores = x_opcode$q == Opcode$Load;")];
    proof.holds(&playing("", &[]), &breaks);
}

#[test]
#[ignore = "needs yosys"]
fn the_uart_delivers_only_bytes_that_were_framed() {
    let proof = Proof {
        checker: include_str!("framing.v"),
        inner: &["core.serial.adalight.receiver.bytes$valid", "core.serial.adalight.receiver.bytes$data"],
        freed: &[],
    };
    let receiver = "serial$adalight$receiver";
    let breaks = [(receiver, "full$d = ~low$sig_out", "full$d = 1'b1"), (receiver, "recovering$d = low$sig_out;", "")];
    proof.holds(&playing("baud = 2000000", &[]), &breaks);
}

#[test]
#[ignore = "needs yosys"]
fn no_instruction_reads_a_register_whose_write_is_pending() {
    let proof = Proof {
        checker: include_str!("hazards.v"),
        inner: &[
            "core.processor.reset",
            "core.processor.x_runs",
            "core.processor.x_is_done",
            "core.processor.x_is_late.q",
            "core.processor.x_opcode.q",
            "core.processor.writes",
            "core.processor.w_d.q",
            "core.processor.result",
            "core.processor.a.o_register",
            "core.processor.b.o_register",
            "core.processor.a.x_value",
            "core.processor.b.x_value",
            "core.processor.a.ram.read_address",
            "core.processor.b.ram.read_address",
            "core.processor.a.ram.read_data",
            "core.processor.b.ram.read_data",
        ],
        // The processor may be reset, wait or branch at any time, and its slow units may give anything.
        freed: &[
            "core.loader.running",
            "core.loader.settings",
            "core.loader.memory$address",
            "core.pacer.resume",
            "core.pacer.elapsed",
            "core.painter.paint$ready",
            "core.painter.paint$is_last",
            "core.ports.io$ready",
            "core.ports.io$read_data",
            "core.processor.execute.branches",
            "core.processor.execute.unit_is_done",
            "core.processor.execute.divider.result",
            "core.processor.execute.divider.is_negative",
            "core.processor.execute.root.result",
        ],
    };
    let breaks = [
        ("processor", "& ~x_has_early_result$q", "& 1'b0"),
        ("processor$a", "previous_writes$d = write$enable;", "previous_writes$d = 1'b0;"),
    ];
    proof.holds(&playing("", &[]), &breaks);
}
