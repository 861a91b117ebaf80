//! The errors and warnings that depend on which code can run.
//!
//! Needs: a bound tree, and its usage. Changes nothing.

use super::control_kind::ControlKind;
use super::controls::Control;
use super::library::{Input, input_of};
use super::syntax::{Directive, Expression, GlobalId, Kind, Operator, Statement, Tree, walk};
use super::usage::Usage;
use crate::support::diagnostic::{Diagnostic, Report, Span};
use std::collections::{BTreeMap, HashSet};

/// No more than this many are shown.
const MAX_WARNINGS: usize = 25;

/// The top level, and the effect's functions that can run, or else those that cannot.
fn bodies<'a>(tree: &'a Tree, usage: &'a Usage, reachable: bool) -> impl Iterator<Item = &'a [Statement]> {
    let functions = tree.functions.iter().zip(&usage.is_reachable);
    let functions = functions.filter(move |(function, runs)| !function.in_library && **runs == reachable);
    let main = if reachable { &tree.main[..] } else { &[] };
    [main].into_iter().chain(functions.map(|(function, _)| &function.body[..]))
}

/// Gives a warning of the first built-in that stays at rest for want of hardware, if one does.
pub fn check(tree: &Tree, usage: &Usage, report: &mut Report) -> Option<Diagnostic> {
    let mut first_absent: Option<(Span, GlobalId)> = None;
    for body in bodies(tree, usage, true) {
        walk(body, &mut |expression| {
            forgotten_calls(tree, usage, expression, report);
            pull_down(tree, expression, report);
            let (Some(id), Some(span)) = (expression.global(), &expression.span) else { return };
            if let Some(error) = tree.globals[id].undefined.as_ref().filter(|_| !report.has_too_many_errors()) {
                report.push(error.clone().at(span.clone()));
            }
            let is_first = first_absent.as_ref().is_none_or(|(first, _)| span.start < first.start);
            if tree.globals[id].is_absent && usage.mentions[id] > 0 && is_first {
                first_absent = Some((span.clone(), id));
            }
        });
    }
    // An undefined name does no harm in a function that is never called, such as a control with no value.
    for body in bodies(tree, usage, false) {
        walk(body, &mut |expression| {
            if let Some(error) = expression.global().and_then(|id| tree.globals[id].undefined.as_ref())
                && report.diagnostics.len() < MAX_WARNINGS
            {
                report.push(Diagnostic { is_error: false, ..error.clone().at(expression.span.clone()) });
            }
        });
    }
    first_absent.map(|(span, id)| absence(&tree.globals[id].name).at(span))
}

fn absence(name: &str) -> Diagnostic {
    let (lack, help) = match input_of(name) {
        Some(Input::Microphone) => ("the project has no microphone", "set `microphone = true`"),
        Some(Input::Accelerometer) => ("the project has no accelerometer", "set `accelerometer = true`"),
        Some(Input::Pins) => ("the project has no `gpio` pins", "list them under [pins], as in `gpio = [26]`"),
        None => ("the device has no such sensor, pin or network", "such values are 0, and such calls do nothing"),
    };
    Diagnostic::warning(format!("{lack}, so `{name}` stays at rest")).help(help)
}

/// Warns of a pin mode that asks for a pull-down, which the FPGA's pins lack.
fn pull_down(tree: &Tree, expression: &Expression, report: &mut Report) {
    let is_named = expression.global().is_some_and(|id| tree.globals[id].name.starts_with("INPUT_PULLDOWN"));
    if is_named && expression.span.is_some() && report.diagnostics.len() < MAX_WARNINGS {
        let warning =
            Diagnostic::warning("this pin is pulled up all the same, so it reads HIGH while its button is open");
        let help = "wire the button from the pin to ground, write `INPUT_PULLUP`, and take `LOW` for a press";
        report.push(warning.at(expression.span.clone()).help(help));
    }
}

/// Warns of each built-in function that an expression takes for a number, as in `hsv(time, 1, 1)`.
fn forgotten_calls(tree: &Tree, usage: &Usage, expression: &Expression, report: &mut Report) {
    let built_in = |part: &Expression| usage.direct_callee(tree, part).filter(|&id| tree.functions[id].in_library);
    let takes_only_numbers =
        |id: usize| !usage.runs_effect_code[id] && tree.functions[id].directive != Directive::StoresArguments;
    let numbers = match &expression.kind {
        Kind::Binary(Operator::Plain(_), parts) => &parts[..],
        Kind::Call(parts) if built_in(&parts[0]).is_some_and(takes_only_numbers) => &parts[1..],
        _ => &[],
    };
    for part in numbers.iter().filter(|part| part.span.is_some()) {
        if let Some(id) = built_in(part) {
            let name = &tree.functions[id].name;
            let warning = Diagnostic::warning(format!("`{name}` is a function, and is used here as a number"));
            report.push(warning.at(part.span.clone()).help(format!("call it, as in `{name}(0.1)`")));
        }
    }
}

/// Finds the variables that stay 0 because only a control sets them, and the project gives that control no value.
///
/// If nothing else assigns to such a variable, the warning goes to the report. If the effect sets it to 0 itself, that
/// may be meant, so the warning is given back: it is worth showing only if the effect turns out to stand still.
pub fn unset_controls(tree: &Tree, usage: &Usage, controls: &[Control], report: &mut Report) -> Option<Diagnostic> {
    // A toggle that is off is the natural state, and a control that something calls has had its say.
    let needs_value =
        |kind: ControlKind| ![ControlKind::Toggle, ControlKind::Trigger, ControlKind::Variable].contains(&kind);
    let unset: Vec<&Control> =
        controls.iter().filter(|control| needs_value(control.kind) && usage.mentions[control.global] == 0).collect();
    let mut first_uses: BTreeMap<GlobalId, Span> = BTreeMap::new();
    let mut given_a_value: HashSet<GlobalId> = HashSet::new();
    for body in bodies(tree, usage, true) {
        walk(body, &mut |expression| {
            if let (Some(id), Some(span)) = (expression.global(), &expression.span) {
                first_uses.entry(id).or_insert_with(|| span.clone());
            }
            if let Kind::Assign { operator, parts, .. } = &expression.kind
                && (operator.is_some() || !matches!(parts[1].kind, Kind::Number(0)))
            {
                given_a_value.extend(parts[0].global());
            }
        });
    }
    let stays_zero = |&id: &GlobalId| {
        let is_read = usage.mentions[id] > usage.assignments[id];
        is_read && tree.globals[id].initial.is_none() && !given_a_value.contains(&id) && first_uses.contains_key(&id)
    };
    let mut entered = usage.is_reachable.clone();
    let stuck: Vec<(&Control, Vec<GlobalId>)> = unset
        .into_iter()
        .map(|control| {
            (control, assigned_by(tree, control.global, &mut entered).into_iter().filter(stays_zero).collect())
        })
        .collect();
    let warning = |applies: &dyn Fn(GlobalId) -> bool| {
        let found = stuck.iter().filter_map(|(control, ids)| Some((control, *ids.iter().find(|&&id| applies(id))?)));
        let (controls, variables): (Vec<&&Control>, Vec<GlobalId>) = found.unzip();
        let (first, example) = (*variables.first()?, &controls[0]);
        let names: Vec<String> = controls.iter().map(|control| format!("`{}`", control.function)).collect();
        let (name, names) = (&tree.globals[first].name, names.join(", "));
        let warning = Diagnostic::warning(format!("`{name}` stays 0, because the project gives no value to {names}"));
        Some(warning.at(first_uses[&first].clone()).help(format!(
            "a control is called only if it has a value: write `controls = {{ {} }}` in its `[[show]]`, or give `{name}` a \
             first value",
            example.example_setting()
        )))
    };
    match warning(&|id| usage.assignments[id] == 0) {
        Some(certain) => {
            report.push(certain);
            None
        }
        None => warning(&|_| true),
    }
}

/// The globals that a function assigns to, itself or in functions that it names. Skips those already `entered`.
fn assigned_by(tree: &Tree, function: GlobalId, entered: &mut [bool]) -> Vec<GlobalId> {
    let (mut assigned, mut pending) = (Vec::new(), Vec::from_iter(tree.declared_function(function)));
    while let Some(id) = pending.pop() {
        if tree.functions[id].in_library || std::mem::replace(&mut entered[id], true) {
            continue;
        }
        walk(&tree.functions[id].body, &mut |expression| {
            pending.extend(expression.global().and_then(|global| tree.declared_function(global)));
            if let Kind::Assign { parts, .. } = &expression.kind {
                assigned.extend(parts[0].global());
            }
        });
    }
    assigned
}
