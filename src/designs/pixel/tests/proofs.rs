//! Formal proofs of the emitted Verilog.

use super::support::*;
use crate::designs::pixel::isa::runtime_words;
use crate::tests::proof::Proof;

/// With these free, any show may be loaded at once, and no time has to be counted.
const SHORT_CUTS: &[&str] = &[
    "core.power_on.reset",
    "core.loader.slow_tick",
    "core.loader.words.at_last",
    "core.loader.words.value",
    "core.loader.reader.has_word",
    "core.loader.reader.word",
    "core.loader.header.has_signature",
    "core.loader.reader.crc_ok",
    "core.loader.arbiter.flash.reads$ready",
    "core.pacer.awaits_period.q",
    "core.painter.completes",
    "core.painter.frame$write",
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
        exposed: &[
            "core.pacer.sender_idle",
            "core.frames.read$data",
            "core.frames.rams$0.write",
            "core.frames.rams$0.read_data",
            "core.frames.rams$1.write",
            "core.frames.rams$1.read_data",
        ],
        cutpoints: SHORT_CUTS,
    };
    let breaks =
        [("pacer", "~awaits_period$q & sender_idle", "~awaits_period$q"), ("frames", "rams$1$write = 1'b0;", "")];
    proof.holds(&playing("", &[]), &breaks);
    proof.holds(&playing("chip = 'hub75'", &[]), &breaks[..1]);
}

#[test]
#[ignore = "needs yosys"]
fn an_effect_cannot_write_code() {
    let holds = |settings: &str, defines: String, broken: (&str, &str)| {
        let proof = Proof {
            checker: &(defines + include_str!("code.v")),
            exposed: &[
                "core.loader.running",
                "core.loader.has_runtime.q",
                "core.processor.code_words",
                "core.processor.d_pc.q",
                "core.processor.memory$0.write",
                "core.processor.memory$0.address",
                "core.processor.memory$1.write",
                "core.processor.memory$1.address",
            ],
            cutpoints: SHORT_CUTS,
        };
        proof.holds(&playing(settings, &[]), &[("processor", broken.0, broken.1)]);
    };
    let defines = |words: std::ops::Range<usize>| {
        format!("`define RUNTIME_START {}\n`define RUNTIME_END {}\n", words.start, words.end)
    };
    holds("", defines(runtime_words(false)), ("stores = 1'b0;", "stores = x_uses_memory;"));
    holds("microphone = true", defines(runtime_words(true)) + "`define LISTENS\n", ("x_may_store = in_resident;", ""));
}

#[test]
#[ignore = "needs yosys"]
fn the_uart_delivers_only_bytes_that_were_framed() {
    let proof = Proof {
        checker: include_str!("framing.v"),
        exposed: &["core.serial.adalight.receiver.bytes$valid", "core.serial.adalight.receiver.bytes$data"],
        cutpoints: &[],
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
        exposed: &[
            "core.processor.reset",
            "core.processor.x_runs",
            "core.processor.x_is_done",
            "core.processor.x_is_late.q",
            "core.processor.execute.o_opcode",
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
        // The processor may be reset, wait or branch at any time, and its arithmetic may give anything.
        cutpoints: &[
            "core.loader.running",
            "core.loader.memory$address",
            "core.processor.resume",
            "core.processor.elapsed",
            "core.processor.paint$ready",
            "core.processor.paint$is_last",
            "core.processor.decoder.is_code",
            "core.ports.is_done.q",
            "core.ports.gain",
            "core.ports.peeked",
            "core.ports.uptime.q",
            "core.processor.execute.alu_result",
            "core.processor.execute.holds",
            "core.processor.execute.is_inside",
            "core.processor.execute.element_address",
            "core.processor.execute.awaits_unit",
            "core.processor.execute.divider.result",
            "core.processor.execute.divider.is_negative",
            "core.processor.execute.root.result",
        ],
    };
    let breaks =
        [("processor", "& ~x_has_early_result$q", "& 1'b0"), ("processor$a", "o_bypass$d = Bypass$Previous;", "")];
    proof.holds(&playing("", &[]), &breaks);
}

#[test]
#[ignore = "needs yosys"]
fn the_flash_is_never_erased_and_is_programmed_only_within_the_log() {
    const PAGE_BYTES: usize = 256;
    let holds = |board: &str, has_log: bool, breaks: &[(&str, &str, &str)]| {
        let hardware = playing(&format!("board = '{board}'; remember = {has_log}"), &[]);
        let log = hardware.platform.board.flash.log();
        assert!([log.start, log.end].iter().all(|edge| edge.is_multiple_of(PAGE_BYTES)));
        let (first, last, has_log) = (log.start / PAGE_BYTES, log.end / PAGE_BYTES - 1, u8::from(has_log));
        let defines = format!("`define HAS_LOG {has_log}\n`define FIRST_PAGE {first}\n`define LAST_PAGE {last}\n");
        let proof = Proof {
            checker: &(defines + include_str!("commands.v")),
            exposed: &[],
            // Not only the processor, but the loader too, may ask for anything at any time.
            cutpoints: &[
                "core.loader.arbiter.flash.reset",
                "core.loader.arbiter.flash.tick",
                "core.loader.arbiter.flash.reads$valid",
                "core.loader.arbiter.flash.reads$data",
                "core.loader.arbiter.flash.bytes$ready",
                "core.loader.arbiter.flash.log$valid",
                "core.loader.arbiter.flash.log$data",
            ],
        };
        proof.holds(&hardware, breaks);
    };
    let (shared, writer) = ("loader$arbiter$flash", "loader$arbiter$flash$writer$0");
    let breaks = [
        // The erase of a sector; an address that is all the processor's; and a read in the middle of a write.
        (writer, "page_program = 8'h2;", "page_program = 8'h20;"),
        (writer, "fixed_byte = sector;", "is_fixed = 1'b0;"),
        (shared, "reads$valid & ~is_writing", "reads$valid"),
    ];
    holds("upduino", true, &breaks);
    // Its log is shorter than a sector.
    holds("pico-ice", true, &[(writer, "entries$data & entry_mask", "entries$data")]);
    holds("upduino", false, &[("loader$arbiter$flash$reader", "read_command = 8'h3;", "read_command = 8'h2;")]);
}
