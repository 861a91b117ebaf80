//! A formal proof of the panel's emitted Verilog.

use crate::tests::proof::Proof;
use crate::tests::support::*;

#[test]
#[ignore = "needs yosys"]
fn the_hub75_row_never_changes_while_lit() {
    let proof = Proof {
        checker: include_str!("hub75.v"),
        exposed: &[],
        cutpoints: &[
            "core.driver.scanner.start",
            "core.driver.scanner.picture$top",
            "core.driver.scanner.picture$bottom",
        ],
    };
    proof.holds(
        // With longer pulses the same logic counts too far for the prover.
        &hardware("panel", "shortest_pulse_ns = 42"),
        &[
            ("driver$scanner", "cycle$q == row_change_cycle", "cycle$q == 100"),
            ("driver$scanner", "showing$q & (cycle$q <= last_latch_cycle)", "cycle$q == 9"),
        ],
    );
}
