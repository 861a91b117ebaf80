//! From the layers' texts to one tree, with every name bound and every mistake reported.

use super::bind::scope::Scope;
use super::control_kind::ControlKind;
use super::controls::{self, Control};
use super::coverage::Coverage;
use super::library::{self, Input, LayerEntries, LiveControls, PAINTING_NAMES, input_of};
use super::syntax::{Global, GlobalId, Module, Tree};
use super::usage::Usage;
use super::{CompiledLayer, Environment, Layer, bind, entries, lints, parse};
use crate::designs::pixel::layout::inputs::Knob;
use crate::support::diagnostic::{Diagnostic, Report};

/// One effect in a tree.
struct Added {
    entries: LayerEntries,
    controls: Vec<Control>,
    /// Its copies of the built-ins that take a palette.
    painters: [GlobalId; PAINTING_NAMES.len()],
}

/// A layer that has no errors.
pub struct Checked {
    module: Module,
    pub compiled: CompiledLayer,
    /// The show that it would be alone.
    pub tree: Tree,
}

struct Joiner<'a> {
    environment: &'a Environment,
    tree: Tree,
    device: Scope,
    /// Messages reach every control, and not only those that have a value.
    opens_all_controls: bool,
}

impl<'a> Joiner<'a> {
    fn new(environment: &'a Environment, layers: &[Layer], opens_all_controls: bool) -> Self {
        let mut tree = Tree::default();
        let device = library::add_device(&mut tree, environment, layers);
        Joiner { environment, tree, device, opens_all_controls }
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
        let library = library::add_built_ins(tree, &self.device, self.environment, layer, module, is_on_black);
        let report = &mut compiled.report;
        let effect = bind::effect(tree, module, &library, compiled.span_offset, report);
        stop_on_errors(report)?;
        let entries = entries::find(tree, &effect, layer.preferred_dimensions(self.environment), report);
        let entries = entries.map_err(|error| report.push(error)).ok()?;
        let is_input = |global: &Global| global.in_library && !global.is_absent && input_of(&global.name).is_some();
        compiled.reads_input = effect.referenced.iter().any(|&id| is_input(&tree.globals[id]));
        let controls = controls::of(tree, module, &effect);
        let mut given: Vec<(&Control, &[f64])> = Vec::new();
        for (name, values) in &layer.controls {
            let mut say = |diagnostic| compiled.push_about_setting(diagnostic, &layer.controls_span);
            let control = controls::find(&controls, name, values).map_err(&mut say).ok()?;
            control.range_warning(values).into_iter().for_each(say);
            given.push((control, values));
        }
        let is_unset = |control: &&Control| given.iter().all(|(set, _)| set.global != control.global);
        let defaults = controls.iter().filter(is_unset).filter(|_| !layer.is_built_in);
        let defaults = defaults.filter_map(|control| Some((control, control.defaults.as_deref()?)));
        let set: Vec<(&Control, &[f64])> = defaults.chain(given.iter().copied()).collect();
        tree.main.extend(set.iter().map(|(control, values)| control.call(values)));

        let value_of = |control: &Control| set.iter().rev().find(|(own, _)| own.global == control.global);
        let is_on_knob = |control: &&Control| {
            control.kind == ControlKind::Slider
                && matches!(&self.environment.inputs.knob, Some(Knob::Slider(name)) if control.is_named(name))
        };
        let by_knob =
            controls.iter().find(is_on_knob).map(|slider| (slider.clone(), value_of(slider).map(|set| set.1[0])));
        let is_open =
            |control: &&Control| self.opens_all_controls || value_of(control).is_some() || is_on_knob(control);
        compiled.is_on_knob = by_knob.is_some();
        // A message would reach the wrong one of two twins, so it reaches neither.
        let by_message = controls::without_twins(controls.iter().filter(is_open));
        compiled.has_twin_controls = controls::without_twins(controls.iter()).len() < controls.len();
        let live = LiveControls { by_message, by_knob };
        let painters = PAINTING_NAMES.map(|name| library.scope.global(name).expect("the library has it"));
        Some(Added { entries: library::add_painters(tree, &library, &entries, live), controls, painters })
    }

    fn finish(mut self, layers: &[LayerEntries]) -> Tree {
        library::add_frame_loop(&mut self.tree, self.device, self.environment, layers);
        self.tree
    }
}

fn stop_on_errors(report: &Report) -> Option<()> {
    (!report.has_errors()).then_some(())
}

/// Goes through a layer as if it were alone, so that each message is about its own text.
pub fn check(layer: &Layer, environment: &Environment) -> Result<Checked, Report> {
    let (report, is_generated) = (Report::new(layer.source.clone()), !layer.extension.is_empty());
    let mut compiled = CompiledLayer { report, is_generated, ..CompiledLayer::default() };
    match check_into(layer, environment, &mut compiled) {
        Some((module, tree)) => Ok(Checked { module, compiled, tree }),
        None if compiled.report.has_errors() => Err(compiled.report),
        None => Err(Report { diagnostics: compiled.in_project, ..Report::default() }),
    }
}

fn check_into(layer: &Layer, environment: &Environment, compiled: &mut CompiledLayer) -> Option<(Module, Tree)> {
    let module = parse::effect(&mut compiled.report);
    stop_on_errors(&compiled.report)?;
    let mut joiner = Joiner::new(environment, std::slice::from_ref(layer), false);
    let Added { entries, controls, painters } = joiner.add(layer, &module, true, compiled)?;
    let tree = joiner.finish(&[entries]);

    let usage = Usage::of(&tree);
    if let Some(absence) = lints::check(&tree, &usage, &mut compiled.report).filter(|_| !layer.is_built_in) {
        compiled.report.push(absence);
    }
    let is_used = |(global, &mentions): (&Global, &usize)| {
        global.is_absent && mentions > 0 && input_of(&global.name) == Some(Input::Microphone)
    };
    compiled.lacks_microphone = tree.globals.iter().zip(&usage.mentions).any(is_used);
    stop_on_errors(&compiled.report)?;
    if !compiled.is_generated {
        controls::first_collision(&controls).into_iter().for_each(|warning| compiled.report.push(warning));
    }
    if !compiled.is_generated && !layer.is_built_in {
        compiled.if_still = lints::unset_controls(&tree, &usage, &controls, &mut compiled.report);
    }
    if layer.palette.is_some() && painters.iter().all(|&painter| usage.mentions[painter] == 0) {
        let warning = Diagnostic::warning("the project gives this effect a `palette`, but it never calls `paint`");
        let help = "in place of `hsv` or `rgb`, call `paintHsv` or `paintRgb`; `glowgate effects` says which built-in effects take a palette";
        compiled.push_about_setting(warning.help(help), &layer.span);
    }
    compiled.controls = controls;
    Some((module, tree))
}

/// Tells each layer where its spans begin, as they count through the texts one after another. Warns of one that is hidden.
pub fn arrange(checked: &mut [Checked], layers: &[Layer], environment: &Environment) {
    let (coverage, mut span_offset) = (Coverage::of(layers, environment), 0);
    for (number, (Checked { compiled, .. }, layer)) in checked.iter_mut().zip(layers).enumerate() {
        compiled.span_offset = span_offset;
        span_offset += layer.source.text.len() + 1;
        if let Some(higher) = coverage.hidden_by(number) {
            let [own, above] = [number, higher].map(|layer| &layers[layer].source.name);
            let warning =
                Diagnostic::warning(format!("{own} never shows, as layer {} covers it with {above}", higher + 1));
            let help = "the first layer is the lowest; give the later one a `segment`, or a `blend` such as \"add\"";
            compiled.push_about_setting(warning.help(help), &layer.span);
        }
    }
}

/// One tree of all the layers.
pub fn join(checked: &[Checked], layers: &[Layer], environment: &Environment, opens_all_controls: bool) -> Tree {
    let (mut joiner, mut entries) = (Joiner::new(environment, layers, opens_all_controls), Vec::new());
    let coverage = Coverage::of(layers, environment);
    for (number, (Checked { module, compiled, .. }, layer)) in checked.iter().zip(layers).enumerate() {
        // Its messages have been given already.
        let mut repeated = CompiledLayer { span_offset: compiled.span_offset, ..CompiledLayer::default() };
        let added = joiner.add(layer, module, coverage.is_on_black(number), &mut repeated);
        entries.push(added.expect("it has been checked").entries);
    }
    joiner.finish(&entries)
}

/// The same with every control open to messages, if that is wanted, and unless one that nothing called before has a
/// mistake in it.
pub fn join_adjustable(checked: &[Checked], layers: &[Layer], environment: &Environment) -> Option<Tree> {
    if !environment.opens_all_controls {
        return None;
    }
    let (tree, mut report) = (join(checked, layers, environment, true), Report::default());
    lints::check(&tree, &Usage::of(&tree), &mut report);
    (!report.has_errors()).then_some(tree)
}
