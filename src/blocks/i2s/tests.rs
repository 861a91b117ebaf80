//! The receiver against models of the three microphones.

use super::{I2sReceiver, I2sWires};
use crate::blocks::assemble;
use crate::board::clock::ClockRate;
use crate::board::ports::Port;
use crate::sim::core::{Core, core_pins};
use crate::sim::parts::microphone::MicrophoneKind::{self, Absent, Ics43434, Inmp441, Sph0645};
use crate::sim::parts::microphone::{Microphone, MicrophonePins};
use crate::sim::sound::Sound;
use crate::tests::support::*;
use rust_hdl::prelude::*;

const WORD_BITS: usize = 24;
/// Noise that clips now and then, so that every bit and both extremes are seen.
const LOUD_DB: f64 = 119.0;
const PORTS: [Port; 7] = [
    Port::output("mic_sck"),
    Port::output("mic_ws"),
    Port::input("mic_sd"),
    Port::output("sd_echo"),
    Port::output("sample").wide(WORD_BITS),
    Port::output("valid"),
    Port::input("stall"),
];

/// The receiver, with its stream on pins.
#[derive(LogicBlock)]
struct Listener {
    pub clock: Signal<In, Clock>,
    pub clock_ready: Signal<In, Bit>,
    pub mic: I2sWires,
    /// `mic_sd` again, as a bench can read only outputs.
    pub sd_echo: Signal<Out, Bit>,
    pub sample: Signal<Out, Bits<WORD_BITS>>,
    pub valid: Signal<Out, Bit>,
    pub stall: Signal<In, Bit>,
    receiver: I2sReceiver,
}

impl Listener {
    fn new(rate: ClockRate) -> Self {
        assemble! { receiver: I2sReceiver::new(rate).unwrap(), .. clock, clock_ready, mic, sd_echo, sample, valid, stall }
    }
}

impl Logic for Listener {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, receiver);
        I2sWires::link(&mut self.mic, &mut self.receiver.wires);
        self.sd_echo.next = self.mic.sd.val();
        self.sample.next = self.receiver.samples.data.val();
        self.valid.next = self.receiver.samples.valid.val();
        self.receiver.samples.ready.next = !self.stall.val();
    }
}

impl Core for Listener {
    core_pins! { inputs: mic.sd, stall; outputs: mic.sck, mic.ws, sd_echo, sample, valid; }
}

/// The words of one run, from frame 0 on.
#[derive(Default)]
struct Words {
    sent: Vec<i32>,
    received: Vec<i32>,
    /// What reading the data at the end of the clock's high phase would give.
    read_late: Vec<i32>,
}

fn signed(word: u64) -> i32 {
    (word as i32) << (32 - WORD_BITS) >> (32 - WORD_BITS)
}

/// Each sample is taken `stall_ns` after it comes.
fn listen(kind: MicrophoneKind, rate: ClockRate, on: On, frames: u64, stall_ns: u64) -> Words {
    let (microphone, frame_hz) =
        (Microphone { kind, sound: Sound::default().with_noise(LOUD_DB) }, I2sReceiver::sample_hz(rate));
    let mut bench = bench_of(|| Listener::new(rate), &PORTS, rate, on);
    let mut pins = MicrophonePins::new(microphone.clone(), &bench.pins, frame_hz);
    let [sck, ws, _, sd, sample, valid, stall] = PORTS.map(|port| bench.pins.pin(port.name));
    let mut words =
        Words { sent: (0..frames).map(|frame| microphone.word(frame, frame_hz)).collect(), ..Words::default() };
    let (mut sck_was_high, mut ws_was_high, mut offered, mut late_bits) = (false, true, None, Vec::new());
    bench.schedule(0, stall, true);
    // Frame 0 begins half a frame after power-up.
    while bench.next_change(((frames as f64 + 0.8) * 1e9 / frame_hz) as u64).unwrap() {
        if sck_was_high && !bench.is_high(sck) && !ws_was_high {
            late_bits.push(bench.output(sd));
        }
        (sck_was_high, ws_was_high) = (bench.is_high(sck), bench.is_high(ws));
        pins.observe(&mut bench).unwrap();
        let now_offered = bench.is_high(valid).then(|| signed(bench.output(sample)));
        match (std::mem::replace(&mut offered, now_offered), now_offered) {
            (None, Some(_)) => bench.schedule(bench.now_ns() + stall_ns, stall, false),
            (Some(before), Some(now)) => assert_eq!(before, now, "a sample changed while it waited"),
            (Some(taken), None) => {
                words.received.push(taken);
                bench.schedule(bench.now_ns(), stall, true);
            }
            (None, None) => {}
        }
    }
    let word = |half: &[u64; 32]| signed(half[1..=WORD_BITS].iter().fold(0, |word, bit| word << 1 | bit));
    words.read_late = late_bits.as_chunks().0.iter().map(word).collect();
    words
}

#[test]
fn every_word_of_each_microphone_arrives_and_none_gives_zeros() {
    for kind in [Ics43434, Sph0645, Absent] {
        // The second clock has the shortest low phase of any, and the third gives the lowest frame rate.
        for rate in [24.0, 25.6, 8.192].map(mhz) {
            let words = listen(kind, rate, On::Rust, 12, 0);
            assert_eq!(words.received, words.sent, "{kind:?} at {rate:?}");
            assert_eq!(words.sent.iter().all(|&word| word == 0), kind == Absent);
        }
    }
    assert_eq!(listen(Inmp441, mhz(24.0), On::Rust, 4, 0).received, [0; 4]);
}

#[test]
fn reading_while_the_clock_is_high_would_suit_all_but_the_sph0645() {
    let [standard, early] = [Ics43434, Sph0645].map(|kind| listen(kind, mhz(24.0), On::Rust, 8, 0));
    assert_eq!(standard.read_late, standard.sent);
    // It would lose the sign, double the rest, and end with a bit of junk.
    assert!(early.read_late.iter().map(|word| word & !1).eq(early.sent.iter().map(|&word| signed((word as u64) << 1))));
    assert_ne!(early.read_late, early.sent);
}

#[test]
fn a_sample_waits_39_clocks_to_be_taken() {
    let words = listen(Ics43434, mhz(24.0), On::Rust, 8, 13_000);
    assert_eq!(words.received, words.sent);
}

#[test]
fn the_frame_rate_suits_every_microphone_or_the_clock_is_refused() {
    assert_eq!(I2sReceiver::sample_hz(mhz(24.0)), 46_875.0);
    assert_eq!(I2sReceiver::sample_hz(mhz(12.0)), 46_875.0);
    assert!(I2sReceiver::new(mhz(4.0)).is_err() && I2sReceiver::new(mhz(7.0)).is_err());
}

#[test]
#[ignore = "needs Verilator"]
fn the_verilog_does_the_same_and_hears_an_inmp441_start() {
    for kind in [Ics43434, Sph0645, Absent] {
        let words = listen(kind, mhz(24.0), On::Lockstep, 20, 1000);
        assert_eq!(words.received, words.sent, "{kind:?}");
    }
    let words = listen(Inmp441, mhz(24.0), On::Verilog, 4200, 0);
    assert!(words.received == words.sent);
    assert_eq!(words.received.iter().position(|&word| word != 0), Some(4096));
    assert!(words.received.contains(&0x7F_FFFF) && words.received.contains(&-0x80_0000));
}
