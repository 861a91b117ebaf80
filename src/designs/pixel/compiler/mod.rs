//! From an effect's text to the words of the processor's memory.
//!
//! [`parse`] makes a [`syntax`] tree of the effect, and of the built-ins and the frame loop in
//! `library`. [`usage`] finds what is used. [`lower`] turns that into [`ir`], folding constants and
//! inlining; [`numbering`], [`hoist`] and [`tidy`] make it quicker;
//! [`allocate`] gives out registers; and [`emit`] and [`link`] make the words.

mod allocate;
mod calls;
mod controls;
mod emit;
mod hoist;
mod ir;
mod link;
mod lower;
mod numbering;
pub mod parse;
mod prelude;
pub mod syntax;
mod tidy;
mod usage;

pub use controls::{controls, is_same_control};
pub use link::Executable;
pub use prelude::{Environment, palettes, raw};

use crate::support::diagnostic::{Diagnostic, Report, Source};

/// The passes go down the tree by recursion, and inlining multiplies its depth.
const STACK_BYTES: usize = 256 << 20;

/// What can be printed, in the order that it is made.
pub const PASSES: [&str; 5] = ["tree", "lowered", "numbered", "hoisted", "tidied"];

#[derive(Clone, Debug)]
pub struct Compiled {
    pub executable: Executable,
    /// The effect's text, and its warnings.
    pub report: Report,
    /// The pass that was asked for.
    pub printed: String,
}

/// `print` is one of [`PASSES`].
pub fn compile(source: Source, environment: &Environment, print: Option<&str>) -> Result<Compiled, Report> {
    let (mut report, mut printed) = (Report::new(source), String::new());
    let outcome = with_deep_stack(|| run_passes(environment, &mut report, print, &mut printed));
    match outcome.unwrap_or_else(|error| Err(Some(error))) {
        Ok(executable) => return Ok(Compiled { executable, report, printed }),
        Err(error) => report.diagnostics.extend(error),
    }
    Err(report)
}

fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Diagnostic> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| Diagnostic::error(format!("cannot start the compiler: {error}")))?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// An error with no diagnostic is in the report already.
fn run_passes(
    environment: &Environment,
    report: &mut Report,
    print: Option<&str>,
    printed: &mut String,
) -> Result<Executable, Option<Diagnostic>> {
    let mut show = |pass: &str, text: &dyn Fn() -> String| printed.extend((print == Some(pass)).then(text));
    let mut tree = prelude::library(environment);
    parse::effect(&mut tree, report);
    if report.has_errors() {
        return Err(None);
    }
    show("tree", &|| tree.outline());
    let runtime = prelude::runtime(environment, &tree)?;
    parse::library(&mut tree, &runtime);
    let usage = usage::Usage::of(&tree, report);
    if report.has_errors() {
        return Err(None);
    }
    prelude::check_palette(environment, &tree, &usage, report);
    let mut program = lower::lower(&tree, &usage, environment)?;
    show("lowered", &|| program.to_string());
    numbering::number_values(&mut program);
    tidy::prune(&mut program);
    show("numbered", &|| program.to_string());
    hoist::hoist(&mut program);
    show("hoisted", &|| program.to_string());
    tidy::tidy(&mut program);
    show("tidied", &|| program.to_string());
    let places = allocate::allocate(&mut program)?;
    Ok(link::link(&emit::emit(&program, &places), &program)?)
}
