//! What an effect uses, and what it only names.

use super::syntax::{Expression, FunctionId, GlobalId, Kind, Tree, Variable, walk};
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

const MOST_WARNINGS: usize = 25;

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
            let global =
                |part: &Expression| if let Kind::Variable(Variable::Global(id)) = part.kind { Some(id) } else { None };
            let named = match &expression.kind {
                Kind::Function(id) if !entered.contains(id) => {
                    entered.push(*id);
                    let before = pending.len();
                    walk(&tree.functions[*id].body, &mut |expression| pending.push(expression));
                    usage.sizes[*id] = pending.len() - before;
                    None
                }
                Kind::Assign { parts, .. } => {
                    global(&parts[0]).into_iter().for_each(|id| usage.assignments[tree.resolve(id, false)] += 1);
                    None
                }
                // Where a call and a read of one name differ, the call means the built-in.
                Kind::Call(parts) => global(&parts[0])
                    .map(|id| (id, tree.resolve(id, true)))
                    .filter(|&(id, called)| called != tree.resolve(id, false)),
                _ => global(expression).map(|id| (id, tree.resolve(id, false))),
            };
            let Some((own, id)) = named else { continue };
            usage.mentions[id] += 1;
            let found = &tree.globals[id];
            if usage.mentions[id] == 1 {
                found.initial.iter().for_each(|initial| initial.walk(&mut |expression| pending.push(expression)));
            }
            if !found.in_library && !found.is_defined && !report.is_hopeless() {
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
        // Such a name does no harm in a function that is never called, as a control with no value is not.
        for (_, function) in
            tree.functions.iter().enumerate().filter(|(id, function)| !function.in_library && !entered.contains(id))
        {
            walk(&function.body, &mut |expression| {
                if let Kind::Variable(Variable::Global(id)) = expression.kind
                    && !tree.globals[id].in_library
                    && !tree.globals[id].is_defined
                    && tree.resolve(id, false) == id
                    && report.diagnostics.len() < MOST_WARNINGS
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
    Diagnostic::error(format!("`{name}` is never given a value")).suggest(
        name,
        names,
        format!("declare it, as in `var {name} = 1`"),
    )
}
