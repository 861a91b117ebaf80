//! From a tree to its words: lowering, the optimiser's passes and the back end, in turn.

use super::front_end::Checked;
use super::lower::{self, Inlining};
use super::reach::{Controls, Reach};
use super::syntax::Tree;
use super::usage::Usage;
use super::{CompiledLayer, Environment, Executable, Space, backend, ir, optimize, with_error};
use crate::designs::pixel::isa::HaltReason;
use crate::support::diagnostic::{Diagnostic, Report};

/// It fails only if the words do not fit the memory.
pub struct Generator<'a> {
    environment: &'a Environment,
    space: Space,
    print: Option<&'a str>,
    pub printed: String,
}

impl<'a> Generator<'a> {
    /// `print` is one of [`pass_names`](super::pass_names).
    pub fn new(environment: &'a Environment, space: Space, print: Option<&'a str>) -> Self {
        Generator { environment, space, print, printed: String::new() }
    }

    pub fn run(&mut self, tree: &Tree) -> Result<Executable, Diagnostic> {
        if self.print == Some("tree") {
            self.printed = tree.outline();
        }
        let usage = Usage::of(tree);
        // Speed must never be the reason that an effect does not fit, and there is no telling how many words one needs that
        // makes arrays as it plays, or that calls itself.
        let has_words_to_spare =
            !self.environment.keeps_small && !Reach::of_frames(tree, &usage, Controls::Included).allocates;
        let eager = has_words_to_spare.then(|| self.attempt(tree, &usage, Inlining::Eager).ok()).flatten();
        match eager.filter(|executable| !executable.may_halt(HaltReason::TooDeep)) {
            Some(executable) => Ok(executable),
            None => self
                .attempt(tree, &usage, Inlining::ForSpeed)
                .or_else(|_| self.attempt(tree, &usage, Inlining::ForSize)),
        }
    }

    /// For a program that is short of words, and not of time.
    pub fn run_for_size(&mut self, tree: &Tree) -> Result<Executable, Diagnostic> {
        self.attempt(tree, &Usage::of(tree), Inlining::ForSize)
    }

    fn attempt(&mut self, tree: &Tree, usage: &Usage, inlining: Inlining) -> Result<Executable, Diagnostic> {
        let mut program = lower::lower(tree, usage, self.environment, inlining)?;
        if inlining == Inlining::Eager {
            program.spare_words = self.environment.words_for_show();
        }
        self.after_pass("lowered", &program);
        for (name, pass) in optimize::passes(self.environment) {
            pass(&mut program);
            self.after_pass(name, &program);
        }
        backend::assemble(program, &self.space)
    }

    fn after_pass(&mut self, name: &str, program: &ir::Program) {
        #[cfg(test)]
        if let Err(fault) = ir::verify::verify(program) {
            panic!("the IR is wrong after {name}: {fault}\n{program}");
        }
        if self.print == Some(name) {
            self.printed = program.to_string();
        }
    }

    /// The error of the first layer that is too large by itself; or else one that says what each takes.
    pub fn what_does_not_fit(&mut self, layers: Vec<Checked>) -> Report {
        let mut sizes: Vec<String> = Vec::new();
        for (number, Checked { tree, compiled: CompiledLayer { report, .. }, .. }) in (1..).zip(layers) {
            match self.run(&tree) {
                Ok(alone) => sizes.push(format!("{} for layer {number}, {}", alone.fixed_words, report.source.name)),
                Err(error) => return with_error(report, error),
            }
        }
        let words = self.space.words.len();
        let error = Diagnostic::error(format!("these layers do not fit the memory's {words} words together"));
        with_error(
            Report::default(),
            error.help(format!(
                "leave a layer out, or give one a smaller segment, which makes its arrays shorter. Alone they take {}",
                sizes.join("; ")
            )),
        )
    }
}
