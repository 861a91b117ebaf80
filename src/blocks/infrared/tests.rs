//! The decoder against a model of a remote and its receiver.

use super::NecDecoder;
use crate::blocks::assemble;
use crate::board::ports::Port;
use crate::sim::core::{Core, core_pins};
use crate::sim::parts::remote::{Key, whole_address};
use crate::tests::support::*;
use rand::Rng;
use rust_hdl::prelude::*;

const PORTS: [Port; 5] = [
    Port::pulled_up("ir_n"),
    Port::output("pressed"),
    Port::output("repeated"),
    Port::output("address").wide(16),
    Port::output("command").wide(8),
];
const KEY: Key = Key { at_us: 2000, address: 0x7F80, command: 0x45, repeats: 2 };

/// The decoder on a clock of 100 kHz, so that every cycle is a tick.
#[derive(LogicBlock)]
struct Receiver {
    pub clock: Signal<In, Clock>,
    pub clock_ready: Signal<In, Bit>,
    pub ir_n: Signal<In, Bit>,
    pub pressed: Signal<Out, Bit>,
    pub repeated: Signal<Out, Bit>,
    pub address: Signal<Out, Bits<16>>,
    pub command: Signal<Out, Bits<8>>,
    decoder: NecDecoder,
}

impl Receiver {
    fn new() -> Self {
        assemble! { decoder: NecDecoder::default(), .. clock, clock_ready, ir_n, pressed, repeated, address, command }
    }
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, decoder);
        self.decoder.tick.next = true;
        self.decoder.pin_n.next = self.ir_n.val();
        self.pressed.next = self.decoder.pressed.val();
        self.repeated.next = self.decoder.repeated.val();
        self.address.next = self.decoder.address.val();
        self.command.next = self.decoder.command.val();
    }
}

impl Core for Receiver {
    core_pins! { inputs: ir_n; outputs: pressed, repeated, address, command; }
}

/// The address and the command of each pulse, and whether it was a repeat. Where two bursts overlap, the pin is high.
fn decode(bursts: &[[u64; 2]], on: On) -> Vec<(u16, u8, bool)> {
    let mut bench = bench_of(Receiver::new, &PORTS, mhz(0.1), on);
    let [pin, pressed, repeated, address, command] = PORTS.map(|port| bench.pins.pin(port.name));
    let (mut edges_us, mut keys) = (bursts.concat(), Vec::new());
    edges_us.sort_unstable();
    edges_us.iter().enumerate().for_each(|(count, edge_us)| bench.schedule(1000 * edge_us, pin, count % 2 == 1));
    while bench.next_change(1000 * (edges_us[edges_us.len() - 1] + MS)).unwrap() {
        if bench.is_high(pressed) || bench.is_high(repeated) {
            keys.push((bench.output(address) as u16, bench.output(command) as u8, bench.is_high(repeated)));
        }
    }
    keys
}

fn held(key: Key) -> Vec<(u16, u8, bool)> {
    (0..=key.repeats).map(|repeat| (key.address, key.command, repeat > 0)).collect()
}

#[test]
fn a_remote_may_be_a_tenth_off_and_its_receiver_may_stretch_or_shorten_each_burst() {
    let keys =
        [KEY, Key { address: whole_address(0), command: 0, ..KEY }, Key { address: 0xFFFF, command: 0xFF, ..KEY }];
    for (pace, stretch_us) in [0.9, 1.0, 1.1].into_iter().flat_map(|pace| [(pace, -100), (pace, 150)]) {
        for key in keys {
            let bursts =
                key.bursts(pace).concat().into_iter().map(|[start, end]| [start, end.strict_add_signed(stretch_us)]);
            assert_eq!(decode(&bursts.collect::<Vec<_>>(), On::Rust), held(key), "{pace}, {stretch_us}");
        }
    }
}

/// A key among flashes and dropouts of up to 60 µs, about a millisecond apart.
fn among_strays(seed: u64) -> Vec<[u64; 2]> {
    let mut random = random(seed);
    let strays = (0..250).map(|ms| ms * MS + random.gen_range(0..500)).collect::<Vec<u64>>();
    let strays = strays.into_iter().map(|start| [start, start + random.gen_range(1..=60)]);
    KEY.bursts(1.0).concat().into_iter().chain(strays).collect()
}

#[test]
fn stray_pulses_change_nothing() {
    (0..10).for_each(|seed| assert_eq!(decode(&among_strays(seed), On::Rust), held(KEY), "{seed}"));
}

#[test]
fn a_code_that_is_cut_off_or_damaged_gives_no_key_and_no_repeats_and_the_next_is_taken() {
    let (whole, next) = (KEY.bursts(1.0), Key { at_us: 300 * MS, command: 7, repeats: 0, ..KEY });
    let without = |lost: std::ops::Range<usize>| [&whole[0][..lost.start], &whole[0][lost.end..]].concat();
    for code in [without(0..1), without(20..34), without(33..34), without(4..5), without(10..20)] {
        let bursts = [code, whole[1..].concat(), next.bursts(1.0).concat()].concat();
        assert_eq!(decode(&bursts, On::Rust), held(next));
    }
    // A one and a zero of the command change places, and those of its inverse do not.
    let mut swapped = whole[0].clone();
    swapped[18] = swapped[18].map(|edge_us| edge_us - 1125);
    assert_eq!(decode(&[swapped, whole[1].clone()].concat(), On::Rust), []);
}

#[test]
fn a_repeat_long_after_its_key_is_another_keys() {
    let bursts = KEY.bursts(1.0);
    let late: Vec<[u64; 2]> = bursts[1].iter().map(|burst| burst.map(|edge_us| edge_us + 300 * MS)).collect();
    assert_eq!(decode(&[bursts[0].clone(), late].concat(), On::Rust), held(KEY)[..1]);
}

#[test]
#[ignore = "needs Verilator"]
fn rust_and_verilog_agree() {
    assert_eq!(decode(&among_strays(0), On::Lockstep), held(KEY));
}
