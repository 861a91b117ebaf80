//! The words of each kind, and what the pins refuse. The receiver's tests check what the pins send.

use super::*;
use crate::board::ports::{Pinout, Port};
use crate::sim::bench::{Device, PinBench};
use crate::sim::pin_map::PinMap;
use crate::tests::support::mhz;

const FRAME_HZ: f64 = 46_875.0;

#[test]
fn each_kind_has_its_offset_its_resolution_and_its_start() {
    use MicrophoneKind::*;
    let word = |kind: MicrophoneKind, level: f32, frame: u64| {
        Microphone { kind, sound: Sound::of_samples(vec![level; 1000], 8000, 94.0) }.word(frame, FRAME_HZ)
    };
    assert_eq!(
        [1.0, -1.0, 1e6, -1e6].map(|level| word(Ics43434, level, 500)),
        [420_426, -420_426, 0x7F_FFFF, -0x80_0000]
    );
    assert_eq!([4095, 4096].map(|frame| word(Inmp441, 1.0, frame)), [0, 420_426]);
    assert_eq!([0.0, 1e6, -1e6].map(|level| word(Sph0645, level, 500)), [-419_456, 0x7F_FFC0, -0x80_0000]);
    assert_eq!(word(Absent, 1.0, 500), 0);
    let loudest = |microphone: Microphone| (0..1000).map(|frame| microphone.word(frame, FRAME_HZ)).fold(0, i32::max);
    assert_eq!(loudest(Microphone::default()), 0);
    assert!(
        (400..500).contains(&loudest(Microphone { sound: Sound::default().with_noise(33.0), ..Microphone::default() }))
    );
}

/// A master whose timing can be wrong. Its lengths are in cycles.
struct Master {
    cycle: u64,
    half_clock: u64,
    half_frame: u64,
    ws_lag: u64,
}

impl Device for Master {
    fn run(&mut self, _: u64, cycles: u64) -> (u64, u64) {
        let cycles = cycles.min(1);
        self.cycle += cycles;
        let sck = self.cycle / self.half_clock % 2;
        let ws = 1 - self.cycle.saturating_sub(self.ws_lag) / self.half_frame % 2;
        (cycles, sck | ws << 1)
    }
}

fn complaint(half_clock: u64, clocks_per_frame: u64, ws_lag: u64) -> String {
    let ports = [Port::output("mic_sck"), Port::output("mic_ws"), Port::input("mic_sd")];
    let pins = PinMap::new(&Pinout(ports.map(|port| (port, Vec::new())).to_vec()));
    let master = Master { cycle: 0, half_clock, half_frame: half_clock * clocks_per_frame, ws_lag };
    let mut microphone = MicrophonePins::new(Microphone::default(), &pins, FRAME_HZ);
    let mut bench = PinBench::new(Box::new(master), pins, mhz(24.0));
    while bench.next_change(100_000).unwrap() {
        if let Err(error) = microphone.observe(&mut bench) {
            return error.root_cause().to_string();
        }
    }
    String::new()
}

#[test]
fn what_the_datasheets_forbid_is_refused() {
    assert_eq!([complaint(4, 64, 0), complaint(5, 64, 0)], ["", ""]);
    assert!([3, 6].iter().all(|&half_clock| complaint(half_clock, 64, 0).contains("outside 32 to 50 kHz")));
    assert!([62, 66].iter().all(|&clocks| complaint(4, clocks, 0).contains("must have 64 clocks")));
    assert!([1, 4].iter().all(|&ws_lag| complaint(4, 64, ws_lag).contains("other than as the clock fell")));
}
