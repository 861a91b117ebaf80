//! The passes that make the IR quicker. Each says what it needs and what it keeps.

mod dce;
mod gvn;
mod licm;
mod matrix;
mod peephole;
mod placement;
mod purity;
mod schedule;

use super::Environment;
use super::ir::Program;

/// Each round of tidying can open the way for another, but few programs gain after this many.
const TIDYING_ROUNDS: usize = 4;

pub type Pass = fn(&mut Program);

/// In the order that they run, each with the name that `disasm --pass` has for its result.
pub fn passes(environment: &Environment) -> [(&'static str, Pass); 7] {
    [
        ("numbered", gvn::number_values),
        ("numbered", dce::remove_dead_values),
        ("hoisted", licm::hoist_invariants),
        ("hoisted", matrix::share_rows_and_columns),
        ("tidied", tidy),
        ("scheduled", if environment.keeps_order { schedule::leave_in_order } else { schedule::schedule }),
        ("scheduled", placement::move_rare_code),
    ]
}

fn tidy(program: &mut Program) {
    for _ in 0..TIDYING_ROUNDS {
        dce::remove_dead_values(program);
        peephole::simplify(program);
    }
    dce::remove_dead_routines(program);
}
