//! From an effect's text to the words of the processor's memory.
//!
//! | Stage | Makes |
//! | --- | --- |
//! | [`parse`] | A [`syntax`] tree of the effect, and of the [`library`] |
//! | [`bind`] | One tree of both, with every name bound. No later stage looks at spelling. |
//! | [`usage`], [`lints`] | What can run, and the warnings that follow from that |
//! | [`lower`] | The [`ir`]: instructions on any number of registers, with constants folded and calls inlined |
//! | [`optimize`] | Quicker IR |
//! | [`backend`] | Registers, machine instructions and addresses |

mod backend;
pub mod bind;
mod controls;
mod entries;
pub mod ir;
mod layer;
pub mod library;
mod lints;
mod lower;
mod optimize;
mod outline;
pub mod parse;
pub mod syntax;
mod usage;

pub use backend::Executable;
pub use controls::{controls, is_same_control};
pub use layer::Layer;
pub use library::{palettes, raw};

use crate::designs::ControlValues;
use crate::designs::pixel::layout::map::Grain;
use crate::support::diagnostic::{Diagnostic, Report, Source};
use lower::Inlining;
use syntax::Tree;
use usage::Usage;

/// The passes go down the tree by recursion, and inlining multiplies its depth.
const STACK_BYTES: usize = 256 << 20;

/// What can be printed, in the order that it is made.
pub const PASSES: [&str; 6] = ["tree", "lowered", "numbered", "hoisted", "tidied", "scheduled"];

/// What an effect is compiled for.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    pub leds: usize,
    /// Of the map: 2, 3, or 0 for none.
    pub dimensions: usize,
    pub grain: Grain,
    /// Of the map, in the flash.
    pub map_address: usize,
    pub fps: u32,
    pub cycles_per_ms: u32,
    /// Each control that has a value, by its name or the part of that after its kind.
    pub controls: ControlValues,
    /// One of [`palettes`], in place of any that the effect sets.
    pub palette: Option<&'static str>,
    /// More built-ins, in the library's own dialect.
    pub extension: String,
    /// What the clock reads at the start.
    pub start_ms: u64,
    /// Divides by a constant as by any other number, to the last bit.
    pub exact_division: bool,
    /// Does not schedule the instructions.
    pub keeps_order: bool,
}

#[derive(Clone, Debug)]
pub struct Compiled {
    pub executable: Executable,
    /// The effect's text, and its warnings.
    pub report: Report,
    /// A warning that applies only if the effect turns out to stand still.
    pub if_still: Option<Diagnostic>,
    /// The pass that was asked for.
    pub printed: String,
}

/// `print` is one of [`PASSES`].
pub fn compile(source: Source, environment: &Environment, print: Option<&str>) -> Result<Compiled, Report> {
    let mut session =
        Session { environment, report: Report::new(source), if_still: None, print, printed: String::new() };
    let outcome = with_deep_stack(|| session.run()).unwrap_or_else(|error| Err(Some(error)));
    let Session { mut report, if_still, printed, .. } = session;
    match outcome {
        Ok(executable) => Ok(Compiled { executable, report, if_still, printed }),
        Err(error) => {
            report.diagnostics.extend(error);
            Err(report)
        }
    }
}

fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Diagnostic> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| Diagnostic::error(format!("cannot start the compiler: {error}")))?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// An error; or `None`, if the errors are in the report already.
type Failure = Option<Diagnostic>;

/// The compiling of one effect.
struct Session<'a> {
    environment: &'a Environment,
    report: Report,
    if_still: Option<Diagnostic>,
    print: Option<&'a str>,
    printed: String,
}

impl Session<'_> {
    fn run(&mut self) -> Result<Executable, Failure> {
        let (tree, usage) = self.front_end()?;
        // Inlining must never be the reason that an effect does not fit.
        self.back_end(&tree, &usage, Inlining::ForSpeed)
            .or_else(|_| self.back_end(&tree, &usage, Inlining::ForSize))
            .map_err(Some)
    }

    fn stop_on_errors(&self) -> Result<(), Failure> {
        if self.report.has_errors() { Err(None) } else { Ok(()) }
    }

    fn front_end(&mut self) -> Result<(Tree, Usage), Failure> {
        let module = parse::effect(&mut self.report);
        self.stop_on_errors()?;
        let mut tree = Tree::default();
        let library = library::add_built_ins(&mut tree, self.environment);
        let effect = bind::effect(&mut tree, &module, &library, &mut self.report);
        self.stop_on_errors()?;
        if self.print == Some("tree") {
            self.printed = tree.outline();
        }
        let entries = entries::find(&tree, &effect, self.environment.dimensions, &mut self.report)?;
        let controls = controls::of(&module, &effect);
        for (name, values) in &self.environment.controls {
            tree.main.push(controls::call(&controls, name, values)?);
        }
        library::add_frame_loop(&mut tree, &library, &entries);

        let usage = Usage::of(&tree);
        lints::check(&tree, &usage, &mut self.report);
        self.stop_on_errors()?;
        self.if_still = lints::unset_controls(&tree, &usage, &controls, &mut self.report);
        let paint = library.scope.global("paint").expect("the library has it");
        if self.environment.palette.is_some() && usage.mentions[paint] == 0 {
            let warning = Diagnostic::warning("the project gives this effect a `palette`, but it never calls `paint`");
            self.report.push(warning.help("`glowgate effects` says which of the built-in effects take a palette"));
        }
        Ok((tree, usage))
    }

    fn back_end(&mut self, tree: &Tree, usage: &Usage, inlining: Inlining) -> Result<Executable, Diagnostic> {
        let mut program = lower::lower(tree, usage, self.environment, inlining)?;
        self.after_pass("lowered", &program);
        for (name, pass) in optimize::passes(self.environment) {
            pass(&mut program);
            self.after_pass(name, &program);
        }
        backend::assemble(program)
    }

    fn after_pass(&mut self, name: &str, program: &ir::Program) {
        #[cfg(test)]
        if let Err(fault) = ir::verify::verify(program) {
            panic!("the IR is wrong once it is {name}: {fault}\n{program}");
        }
        if self.print == Some(name) {
            self.printed = program.to_string();
        }
    }
}
