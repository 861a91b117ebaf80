//! An NEC remote, as its receiver shows it on the port `ir_n`.

use crate::sim::bench::PinBench;

/// Every burst and gap is a multiple of this.
const UNIT_US: f64 = 562.5;
/// In those units.
const LEADER_BURST: u32 = 16;
const LEADER_GAP: u32 = 8;
const REPEAT_GAP: u32 = 4;
const BIT_GAPS: [u32; 2] = [1, 3];
const REPEAT_PERIOD: u32 = 192;
/// From one key's start until another can be pressed. The longest code takes 77 ms.
pub const KEY_US: u64 = 80_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    /// When its leader begins.
    pub at_us: u64,
    /// All 16 bits, as [`whole_address`] gives them.
    pub address: u16,
    pub command: u8,
    /// How many times it repeats while it is held.
    pub repeats: u32,
}

/// An address of one byte is sent with its inverse.
pub fn whole_address(address: u16) -> u16 {
    if address <= 0xFF { !address << 8 | address } else { address }
}

/// The other way round.
pub fn short_address(address: u16) -> u16 {
    if whole_address(address & 0xFF) == address { address & 0xFF } else { address }
}

impl Key {
    /// The bursts of its code, and then those of each repeat: when each begins and ends, in µs. `pace` is 1 for a remote that
    /// keeps exact time.
    pub fn bursts(&self, pace: f64) -> Vec<Vec<[u64; 2]>> {
        let code = u32::from(self.address) | u32::from(self.command) << 16 | u32::from(!self.command) << 24;
        let time = |units: u32| self.at_us + (f64::from(units) * UNIT_US * pace) as u64;
        let frame = |number: u32| {
            let mut start = number * REPEAT_PERIOD;
            let mut burst = |length: u32, gap: u32| {
                start += length + gap;
                [time(start - length - gap), time(start - gap)]
            };
            let mut bursts = vec![burst(LEADER_BURST, if number == 0 { LEADER_GAP } else { REPEAT_GAP })];
            bursts.extend(
                (0..u32::BITS).filter(|_| number == 0).map(|bit| burst(1, BIT_GAPS[(code >> bit & 1) as usize])),
            );
            bursts.push(burst(1, 0));
            bursts
        };
        (0..=self.repeats).map(frame).collect()
    }

    pub fn schedule(&self, bench: &mut PinBench) {
        let pin = bench.pins.pin("ir_n");
        for [start_us, end_us] in self.bursts(1.0).concat() {
            bench.schedule(1000 * start_us, pin, false);
            bench.schedule(1000 * end_us, pin, true);
        }
    }
}
