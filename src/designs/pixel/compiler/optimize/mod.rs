//! The passes that make the IR quicker. Each says what it needs and what it keeps.

mod dce;
mod gvn;
mod licm;
mod peephole;
mod purity;

use super::ir::Program;

/// Each round of tidying can open the way for another, but few programs gain after this many.
const TIDYING_ROUNDS: usize = 4;

pub type Pass = fn(&mut Program);

/// In the order that they run, each with the name that `disasm --pass` has for its result.
pub const PASSES: [(&str, Pass); 4] = [
    ("numbered", gvn::number_values),
    ("numbered", dce::remove_dead_values),
    ("hoisted", licm::hoist_invariants),
    ("tidied", tidy),
];

fn tidy(program: &mut Program) {
    for _ in 0..TIDYING_ROUNDS {
        dce::remove_dead_values(program);
        peephole::simplify(program);
    }
    dce::remove_dead_routines(program);
}
