//! The passes that make the IR quicker. Each says what it needs and what it keeps.

mod cache;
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

/// Each round of the peephole pass can open the way for another, but few programs gain after this many.
const PEEPHOLE_ROUNDS: usize = 4;

pub type Pass = fn(&mut Program);

/// In the order that they run, each with its name for `disasm --pass`.
pub const PASSES: [(&str, Pass); 8] = [
    ("gvn", gvn::number_values),
    ("dce", dce::remove_dead_values),
    ("licm", licm::hoist_invariants),
    ("cache", cache::cache_places),
    ("matrix", matrix::share_rows_and_columns),
    ("peephole", simplify_and_sweep),
    ("schedule", schedule::schedule),
    ("placement", placement::move_rare_code),
];

/// Those passes, as they are to run for this environment.
pub fn passes(environment: &Environment) -> [(&'static str, Pass); PASSES.len()] {
    PASSES.map(|(name, pass)| match name {
        "schedule" if environment.keeps_order => (name, schedule::leave_in_order as Pass),
        _ => (name, pass),
    })
}

fn simplify_and_sweep(program: &mut Program) {
    for _ in 0..PEEPHOLE_ROUNDS {
        dce::remove_dead_values(program);
        peephole::simplify(program);
    }
    dce::remove_dead_routines(program);
}
