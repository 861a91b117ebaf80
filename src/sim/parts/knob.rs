//! A rotary encoder on the ports `knob_a` and `knob_b`. At a detent both are high; clockwise, A falls first.

use crate::sim::bench::PinBench;
use crate::sim::surroundings::{EDGES_PER_DETENT, Turn, knob_edges};

/// The levels of A and B, clockwise from a detent.
const GRAY_CODE: [[bool; 2]; EDGES_PER_DETENT as usize] = [[true, true], [false, true], [false, false], [true, false]];
/// When a contact changes, from its first touch. The count is odd, so that it ends at its new level.
const BOUNCES_US: [u64; 5] = [0, 6, 17, 31, 40];

/// Plays turns at the times of [`knob_edges`], with contact bounce after each edge.
pub fn schedule_turns(bench: &mut PinBench, turns: &[Turn]) {
    let pins = ["knob_a", "knob_b"].map(|port| bench.pins.pin(port));
    let mut position = 0;
    for (at_us, direction) in knob_edges(turns) {
        let before = GRAY_CODE[position as usize];
        position = (position + direction).rem_euclid(EDGES_PER_DETENT as i32);
        let contact = usize::from(before[0] == GRAY_CODE[position as usize][0]);
        let mut level = before[contact];
        for after_us in BOUNCES_US {
            level = !level;
            bench.schedule(1000 * (at_us + after_us), pins[contact], level);
        }
    }
}
