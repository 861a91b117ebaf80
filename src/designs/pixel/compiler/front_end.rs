//! From the layers' texts to one tree, with every name bound and every mistake reported.

use super::bind::scope::Scope;
use super::controls::{self, Control};
use super::library::{self, Painters};
use super::syntax::{GlobalId, Module, Tree};
use super::usage::Usage;
use super::{CompiledLayer, Environment, Layer, bind, entries, lints, parse};
use crate::support::diagnostic::{Diagnostic, Report};

/// An error; or `None`, if the errors are in the report already.
type Failure = Option<Diagnostic>;

/// One effect in a tree.
struct Added {
    painters: Painters,
    controls: Vec<Control>,
    /// Its copy of the built-in `paint`.
    paint: GlobalId,
}

/// A layer that has no errors.
pub struct Checked<'a> {
    layer: &'a Layer,
    module: Module,
    pub compiled: CompiledLayer,
    /// The show that it would be alone.
    pub tree: Tree,
}

fn stop_on_errors(report: &Report) -> Result<(), Failure> {
    if report.has_errors() { Err(None) } else { Ok(()) }
}

struct Joiner<'a> {
    environment: &'a Environment,
    tree: Tree,
    device: Scope,
}

impl<'a> Joiner<'a> {
    fn new(environment: &'a Environment, layers: &[Layer]) -> Self {
        let mut tree = Tree::default();
        let device = library::add_device(&mut tree, environment, layers);
        Joiner { environment, tree, device }
    }

    fn add(
        &mut self,
        layer: &Layer,
        module: &Module,
        span_offset: usize,
        report: &mut Report,
    ) -> Result<Added, Failure> {
        let tree = &mut self.tree;
        tree.effect_starts.push(tree.main.len());
        let library = library::add_built_ins(tree, &self.device, self.environment, layer);
        let effect = bind::effect(tree, module, &library, span_offset, report);
        stop_on_errors(report)?;
        let entries = entries::find(tree, &effect, layer.dimensions(self.environment), report)?;
        let controls = controls::of(module, &effect);
        for (name, values) in &layer.controls {
            tree.main.push(controls::call(&controls, name, values)?);
        }
        let paint = library.scope.global("paint").expect("the library has it");
        Ok(Added { painters: library::add_painters(tree, &library, &entries), controls, paint })
    }

    fn finish(mut self, painters: &[Painters]) -> Tree {
        library::add_frame_loop(&mut self.tree, self.device, painters);
        self.tree
    }
}

/// Goes through a layer as if it were alone, so that each message is about its own text.
pub fn check<'a>(layer: &'a Layer, environment: &Environment) -> Result<Checked<'a>, Report> {
    let mut report = Report::new(layer.source.clone());
    match check_into(layer, environment, &mut report) {
        Ok((module, tree, if_still)) => {
            let compiled =
                CompiledLayer { report, if_still, is_generated: !layer.extension.is_empty(), span_offset: 0 };
            Ok(Checked { layer, module, compiled, tree })
        }
        Err(error) => {
            report.diagnostics.extend(error);
            Err(report)
        }
    }
}

fn check_into(
    layer: &Layer,
    environment: &Environment,
    report: &mut Report,
) -> Result<(Module, Tree, Option<Diagnostic>), Failure> {
    let module = parse::effect(report);
    stop_on_errors(report)?;
    let mut joiner = Joiner::new(environment, std::slice::from_ref(layer));
    let Added { painters, controls, paint } = joiner.add(layer, &module, 0, report)?;
    let tree = joiner.finish(&[painters]);

    let usage = Usage::of(&tree);
    lints::check(&tree, &usage, report);
    stop_on_errors(report)?;
    let if_still = lints::unset_controls(&tree, &usage, &controls, report);
    if layer.palette.is_some() && usage.mentions[paint] == 0 {
        let warning = Diagnostic::warning("the project gives this effect a `palette`, but it never calls `paint`");
        report.push(warning.help("`glowgate effects` says which of the built-in effects take a palette"));
    }
    Ok((module, tree, if_still))
}

/// One tree of all the layers. Its spans count through their texts, one after another.
pub fn join(checked: &mut [Checked], layers: &[Layer], environment: &Environment) -> Tree {
    let (mut joiner, mut span_offset, mut painters) = (Joiner::new(environment, layers), 0, Vec::new());
    for Checked { layer, module, compiled, .. } in checked {
        let added = joiner.add(layer, module, span_offset, &mut Report::default());
        painters.push(added.expect("it has been checked").painters);
        compiled.span_offset = span_offset;
        span_offset += layer.source.text.len() + 1;
    }
    joiner.finish(&painters)
}
