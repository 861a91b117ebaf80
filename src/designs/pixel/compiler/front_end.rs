//! From the layers' texts to one tree, with every name bound and every mistake reported.

use super::bind::scope::Scope;
use super::controls::{self, Control};
use super::coverage::Coverage;
use super::library::{self, Painters};
use super::syntax::{GlobalId, Module, Tree};
use super::usage::Usage;
use super::{CompiledLayer, Environment, Layer, bind, entries, lints, parse};
use crate::support::diagnostic::{Diagnostic, Report};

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

    /// Gives `None` once there is an error in `compiled`.
    fn add(
        &mut self,
        layer: &Layer,
        module: &Module,
        is_on_black: bool,
        compiled: &mut CompiledLayer,
    ) -> Option<Added> {
        let tree = &mut self.tree;
        tree.effect_starts.push(tree.main.len());
        let library = library::add_built_ins(tree, &self.device, self.environment, layer, is_on_black);
        let report = &mut compiled.report;
        let effect = bind::effect(tree, module, &library, compiled.span_offset, report);
        stop_on_errors(report)?;
        let entries = entries::find(tree, &effect, layer.dimensions(self.environment), report);
        let entries = entries.map_err(|error| report.push(error)).ok()?;
        let controls = controls::of(module, &effect);
        for (name, values) in &layer.controls {
            let mut say = |diagnostic| compiled.push_about_setting(diagnostic, &layer.controls_span);
            let control = controls::find(&controls, name, values).map_err(&mut say).ok()?;
            control.range_warning(values).into_iter().for_each(say);
            tree.main.push(control.call(values));
        }
        let paint = library.scope.global("paint").expect("the library has it");
        Some(Added { painters: library::add_painters(tree, &library, &entries), controls, paint })
    }

    fn finish(mut self, painters: &[Painters]) -> Tree {
        library::add_frame_loop(&mut self.tree, self.device, painters);
        self.tree
    }
}

fn stop_on_errors(report: &Report) -> Option<()> {
    (!report.has_errors()).then_some(())
}

/// Goes through a layer as if it were alone, so that each message is about its own text.
pub fn check<'a>(layer: &'a Layer, environment: &Environment) -> Result<Checked<'a>, Report> {
    let (report, is_generated) = (Report::new(layer.source.clone()), !layer.extension.is_empty());
    let mut compiled = CompiledLayer { report, is_generated, ..CompiledLayer::default() };
    match check_into(layer, environment, &mut compiled) {
        Some((module, tree)) => Ok(Checked { layer, module, compiled, tree }),
        None if compiled.report.has_errors() => Err(compiled.report),
        None => Err(Report { diagnostics: compiled.in_project, ..Report::default() }),
    }
}

fn check_into(layer: &Layer, environment: &Environment, compiled: &mut CompiledLayer) -> Option<(Module, Tree)> {
    let module = parse::effect(&mut compiled.report);
    stop_on_errors(&compiled.report)?;
    let mut joiner = Joiner::new(environment, std::slice::from_ref(layer));
    let Added { painters, controls, paint } = joiner.add(layer, &module, true, compiled)?;
    let tree = joiner.finish(&[painters]);

    let usage = Usage::of(&tree);
    lints::check(&tree, &usage, &mut compiled.report);
    stop_on_errors(&compiled.report)?;
    if !compiled.is_generated {
        compiled.if_still = lints::unset_controls(&tree, &usage, &controls, &mut compiled.report);
    }
    if layer.palette.is_some() && usage.mentions[paint] == 0 {
        let warning = Diagnostic::warning("the project gives this effect a `palette`, but it never calls `paint`");
        let help = "`glowgate effects` says which of the built-in effects take a palette";
        compiled.push_about_setting(warning.help(help), &layer.span);
    }
    Some((module, tree))
}

/// One tree of all the layers. Its spans count through their texts, one after another.
pub fn join(checked: &mut [Checked], layers: &[Layer], environment: &Environment) -> Tree {
    let (mut joiner, mut span_offset, mut painters) = (Joiner::new(environment, layers), 0, Vec::new());
    let coverage = Coverage::of(layers, environment.leds);
    for (number, Checked { layer, module, compiled, .. }) in checked.iter_mut().enumerate() {
        compiled.span_offset = span_offset;
        // Its messages have been given already.
        let mut repeated = CompiledLayer { span_offset, ..CompiledLayer::default() };
        let added = joiner.add(layer, module, coverage.is_on_black(number), &mut repeated);
        painters.push(added.expect("it has been checked").painters);
        span_offset += layer.source.text.len() + 1;
        if let Some(higher) = coverage.hidden_by(number) {
            let warning = Diagnostic::warning(format!("this layer never shows, as layer {} covers it", higher + 1));
            let help = "the first layer is the lowest; give the later one a `segment`, or a `blend` such as \"add\"";
            compiled.push_about_setting(warning.help(help), &layer.span);
        }
    }
    joiner.finish(&painters)
}
