//! A rotary encoder on the ports `knob_a` and `knob_b`. It begins with both high; clockwise, A falls first.

use crate::sim::bench::PinBench;
use crate::sim::surroundings::{Turn, knob_edges};

/// The levels of A and B, clockwise from a detent.
const GRAY_CODE: [[bool; 2]; 4] = [[true, true], [false, true], [false, false], [true, false]];
/// When a contact changes, from its first touch. The count is odd, so that it ends at its new level.
const BOUNCES_US: [u64; 5] = [0, 6, 17, 31, 40];

/// Plays turns at the times of [`knob_edges`], with contact bounce after each edge.
pub fn schedule_turns(bench: &mut PinBench, turns: &[Turn], is_half_step: bool) {
    let pins = ["knob_a", "knob_b"].map(|port| bench.pins.pin(port));
    let mut position = 0;
    for (at_us, direction) in knob_edges(turns, is_half_step) {
        let before = GRAY_CODE[position as usize];
        position = (position + direction).rem_euclid(GRAY_CODE.len() as i32);
        let contact = usize::from(before[0] == GRAY_CODE[position as usize][0]);
        let mut level = before[contact];
        for after_us in BOUNCES_US {
            level = !level;
            bench.schedule(1000 * (at_us + after_us), pins[contact], level);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::ports::{Pinout, Port};
    use crate::sim::bench::Device;
    use crate::sim::pin_map::PinMap;
    use crate::tests::support::mhz;

    /// Its outputs are its inputs.
    struct Loopback;

    impl Device for Loopback {
        fn run(&mut self, inputs: u64, cycles: u64) -> (u64, u64) {
            (cycles, inputs)
        }
    }

    #[test]
    fn turns_wait_for_one_another_and_every_edge_bounces() {
        let ports = ["knob_a", "knob_b"].map(|name| (Port::pulled_up(name), Vec::new()));
        let mut bench = PinBench::new(Box::new(Loopback), PinMap::new(&Pinout(ports.to_vec())), mhz(24.0));
        schedule_turns(&mut bench, &[Turn { at_us: 1100, steps: -1 }, Turn { at_us: 1000, steps: 1 }], false);
        let mut changes = Vec::new();
        while bench.next_change(5_000_000).unwrap() {
            let [a, b] = ports.each_ref().map(|(port, _)| bench.output(bench.pins.pin(port.name)));
            changes.push((bench.now_ns() / 1000, format!("{a}{b}")));
        }
        let edges = changes.chunks(BOUNCES_US.len());
        assert!(edges.clone().map(|edge| edge[0].0).eq((1000..3000).step_by(250)));
        assert!(edges.map(|edge| &edge[edge.len() - 1].1).eq(["01", "00", "10", "11", "10", "00", "01", "11"]));
    }
}
