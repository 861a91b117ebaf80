//! What an effect uses, and what it only names.

use super::syntax::{Expression, FunctionId, GlobalId, Kind, Operator, Tree, walk};
use crate::support::diagnostic::{Diagnostic, Report};

/// How the names of the built-ins for sensors, pins, clocks and networks begin.
const ABSENT: [&str; 17] = [
    "frequencyData",
    "energyAverage",
    "maxFrequency",
    "accelerometer",
    "light",
    "analogInputs",
    "analogRead",
    "readAdc",
    "pinMode",
    "digitalWrite",
    "digitalRead",
    "touchRead",
    "clock",
    "nodeId",
    "sequencerGetMode",
    "playlistGet",
    "playlistSetPosition",
];

const ENTRIES: [&str; 4] = ["beforeRender", "render", "render2D", "render3D"];
const MAX_WARNINGS: usize = 25;

/// Counted over the code that can run.
pub struct Usage {
    /// For each global: the places that name it, and those that assign to it.
    pub mentions: Vec<usize>,
    pub assignments: Vec<usize>,
    /// For each function: the expressions in it.
    pub sizes: Vec<usize>,
}

impl Usage {
    /// Reports each name that is never given a value, and the first use of something that the device lacks.
    pub fn of(tree: &Tree, report: &mut Report) -> Usage {
        let (globals, functions) = (tree.globals.len(), tree.functions.len());
        let mut usage = Usage { mentions: vec![0; globals], assignments: vec![0; globals], sizes: vec![0; functions] };
        let (mut pending, mut entered): (Vec<&Expression>, Vec<FunctionId>) = (Vec::new(), Vec::new());
        let mut absent: Option<(&Expression, &str)> = None;
        walk(&tree.main, &mut |expression| pending.push(expression));
        while let Some(expression) = pending.pop() {
            forgotten_calls(tree, expression).for_each(|warning| report.push(warning));
            let named = match &expression.kind {
                Kind::Function(id) if !entered.contains(id) => {
                    entered.push(*id);
                    let before = pending.len();
                    walk(&tree.functions[*id].body, &mut |expression| pending.push(expression));
                    usage.sizes[*id] = pending.len() - before;
                    None
                }
                Kind::Assign { parts, .. } => {
                    parts[0].global().into_iter().for_each(|id| usage.assignments[tree.resolve(id, false)] += 1);
                    None
                }
                // Where a call and a read of one name differ, the call means the built-in.
                Kind::Call(parts) => parts[0]
                    .global()
                    .map(|id| (id, tree.resolve(id, true)))
                    .filter(|&(id, called)| called != tree.resolve(id, false)),
                _ => expression.global().map(|id| (id, tree.resolve(id, false))),
            };
            let Some((own, id)) = named else { continue };
            usage.mentions[id] += 1;
            let found = &tree.globals[id];
            if usage.mentions[id] == 1 {
                found.initial.iter().for_each(|initial| initial.walk(&mut |expression| pending.push(expression)));
            }
            if !found.in_library && !found.is_defined && !report.has_too_many_errors() {
                report.push(unknown(tree, id).at(expression.span.clone()));
            }
            let is_absent = found.in_library && ABSENT.iter().any(|start| found.name.starts_with(start));
            let start = |expression: &Expression| expression.span.as_ref().map(|span| span.start);
            let is_first =
                start(expression).is_some() && absent.is_none_or(|(first, _)| start(expression) < start(first));
            if is_absent
                && is_first
                && (found.name != "light"
                    || !tree.globals[own].is_defined
                    || report.source.text.contains("export var light"))
            {
                absent = Some((expression, &found.name));
            }
        }
        for global in
            tree.globals.iter().zip(&usage.mentions).filter(|(_, mentions)| **mentions == 0).map(|(global, _)| global)
        {
            let is_meant =
                |entry: &&str| global.name != *entry && global.name.eq_ignore_ascii_case(entry) && !tree.defines(entry);
            if let (Some(entry), Some(function)) = (ENTRIES.into_iter().find(is_meant), &global.initial) {
                let start = function.span.as_ref().map(|span| span.start..span.start);
                let warning = Diagnostic::warning(format!("`{}` is never called", global.name)).at(start);
                report.push(warning.help(format!("did you mean `{entry}`? Capitals matter")));
            }
        }
        // Such a name does no harm in a function that is never called, as a control with no value is not.
        for (_, function) in
            tree.functions.iter().enumerate().filter(|(id, function)| !function.in_library && !entered.contains(id))
        {
            walk(&function.body, &mut |expression| {
                if let Some(id) = expression.global()
                    && !tree.globals[id].in_library
                    && !tree.globals[id].is_defined
                    && tree.resolve(id, false) == id
                    && report.diagnostics.len() < MAX_WARNINGS
                {
                    report.push(Diagnostic { is_error: false, ..unknown(tree, id).at(expression.span.clone()) });
                }
            });
        }
        if let Some((expression, name)) = absent {
            let warning = Diagnostic::warning(format!(
                "the device has no sound, sensors, pins, clock or network for effects, so `{name}` stays at rest"
            ));
            report.push(warning.at(expression.span.clone()).help("such values are 0, and such calls do nothing"));
        }
        usage
    }
}

/// A warning for each built-in function that this takes for a number, as in `hsv(time, 1, 1)`.
fn forgotten_calls(tree: &Tree, expression: &Expression) -> impl Iterator<Item = Diagnostic> {
    let built_in = |part: &Expression| {
        let global = &tree.globals[tree.resolve(part.global()?, false)];
        (global.in_library && matches!(global.initial.as_ref()?.kind, Kind::Function(_)))
            .then_some(global.name.as_str())
    };
    let numbers = match &expression.kind {
        Kind::Binary(Operator::Plain(_), parts) => &parts[..],
        Kind::Call(parts)
            if built_in(&parts[0]).is_some_and(|name| !name.starts_with("array") && name != "mapPixels") =>
        {
            &parts[1..]
        }
        _ => &[],
    };
    numbers.iter().filter(|part| part.span.is_some()).filter_map(move |part| {
        let name = built_in(part)?;
        let warning = Diagnostic::warning(format!("`{name}` is a function, and is used here as a number"));
        Some(warning.at(part.span.clone()).help(format!("call it, as in `{name}(0.1)`")))
    })
}

fn unknown(tree: &Tree, id: GlobalId) -> Diagnostic {
    let name = &tree.globals[id].name;
    if tree.globals[id].looks_captured {
        let error = Diagnostic::error(format!(
            "effects have no closures, so this function cannot see the `{name}` of the one around it"
        ));
        return error.help("pass it as an argument, or keep it in a variable outside both");
    }
    let known =
        tree.globals.iter().filter(|known| !known.name.starts_with('$') && (known.is_defined || known.in_library));
    let locals = tree.functions.iter().filter(|function| !function.in_library).flat_map(|function| &function.locals);
    let names: Vec<&str> =
        known.map(|known| &known.name).chain(locals).map(String::as_str).filter(|known| known != name).collect();
    let error = Diagnostic::error(format!("`{name}` is never given a value"));
    let declare = format!("declare it, as in `var {name} = 1`");
    match name.as_str() {
        "index" | "x" | "y" | "z" | "delta" => error.help("name it in its function's brackets, as in `render(index)`, `render2D(index, x, y)` or `beforeRender(delta)`"),
        "Infinity" | "NaN" => error.help("numbers run from -32768 to 32767"),
        _ if name.len() < 3 => error.help(declare),
        _ => error.suggest(name, names, declare),
    }
}
