//! The sequencer's Rust against its emitted Verilog, cycle by cycle.

use super::random::{SETTINGS, program, with_programs};
use super::support::*;
use crate::designs::sequencer::isa::{FINISH, Opcode};
use crate::sim::stimulus::{Action, ButtonId};

#[test]
#[ignore = "needs Verilator"]
fn every_size_and_chip_on_random_programs() {
    for (seed, (design, settings)) in (500..).zip(SETTINGS) {
        let hardware = with_programs(design, settings, seed);
        let strings = sequencer(&hardware).strings;
        let end_us = (strings.leds as u64 + 1) * strings.write_us() + if strings.count > 3 { 25 } else { 70 } * MS;
        assert!(frames(&mut rig(&hardware, On::Lockstep), end_us).len() > 1, "{settings}");
    }
}

#[test]
#[ignore = "needs Verilator"]
fn buttons_uploads_timer_and_reset() {
    let mut hardware = with_programs("ring", "leds = 4; baud = 115200", 600);
    let design = sequencer_mut(&mut hardware);
    (design.hour_us, design.sets[1]) = (10_240, words("timer on 1h off 1h after 1h; forever { sweep 2; wait random }"));
    let mut rig = rig(&hardware, On::Lockstep);
    let set: Vec<u32> =
        program(7).into_iter().filter(|&word| Opcode::of(word) != Opcode::Reset).chain([FINISH]).collect();
    let events = [
        (5, Action::Press(ButtonId::Brightness)),
        (10, Action::Press(ButtonId::Pattern)),
        (50, upload(&set)),
        (80, upload(&[0xC000_0000])),
    ];
    events.into_iter().for_each(|(ms, action)| rig.schedule(&at(ms * MS, action)));
    let [uart_rx, power_off] = ["uart_rx", "power_off"].map(|name| rig.bench.pins.pin(name));
    for (ms, pin, high) in [(90, uart_rx, false), (91, uart_rx, true), (195, power_off, true), (196, power_off, false)]
    {
        rig.bench.schedule(ms * 1_000_000, pin, high);
    }
    assert!(frames(&mut rig, 194 * MS).len() > 10);
    assert_eq!(rig.answers.received.len(), 4);
    while rig.bench.next_change(200_000_000).unwrap() {}
}

#[test]
#[ignore = "needs Verilator"]
fn the_default_designs_exactly_as_emitted() {
    for (design, end_us) in [("ring", 23 * MS), ("star", 5 * MS)] {
        let hardware = hardware(design, "");
        assert!(agrees_with_model(&hardware, exact_rig(&hardware, On::Lockstep), &[], end_us, MS) > 1);
    }
}
