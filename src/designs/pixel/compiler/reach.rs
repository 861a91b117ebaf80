//! What some code can do, with all the functions that it calls.
//!
//! Needs: a bound tree, and its usage. Changes nothing.

use super::control_kind::ControlKind;
use super::syntax::{Directive, Expression, FunctionId, GlobalId, Kind, Statement, Tree, walk};
use super::usage::Usage;
use std::collections::HashSet;

/// Whether the calls that the library makes to set a control count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Controls {
    Included,
    LeftOut,
}

#[derive(Default)]
pub struct Reach {
    /// The globals that it may assign to.
    pub assigned: HashSet<GlobalId>,
    /// It may make an array.
    pub allocates: bool,
}

impl Reach {
    /// Of the frame loop, which is the last statement of a show.
    pub fn of_frames(tree: &Tree, usage: &Usage, controls: Controls) -> Reach {
        Reach::of(tree, usage, &tree.main[tree.main.len().saturating_sub(1)..], controls)
    }

    pub fn of<'a>(tree: &'a Tree, usage: &Usage, statements: &'a [Statement], controls: Controls) -> Reach {
        let (mut reach, mut seen, mut pending) = (Reach::default(), HashSet::new(), vec![statements]);
        while let Some(statements) = pending.pop() {
            walk(statements, &mut |expression| {
                // Only the library's code has no span.
                let skips_controls = controls == Controls::LeftOut && expression.span.is_none();
                let is_control = |id: FunctionId| {
                    !tree.functions[id].in_library && ControlKind::of_function(&tree.functions[id].name).is_some()
                };
                for id in entered(tree, usage, expression) {
                    if !(skips_controls && expression.global().is_some() && is_control(id)) && seen.insert(id) {
                        reach.allocates |= tree.functions[id].directive == Directive::Allocates;
                        pending.push(&tree.functions[id].body);
                    }
                }
                match &expression.kind {
                    Kind::Array(_) => reach.allocates = true,
                    Kind::Assign { parts, .. } => reach
                        .assigned
                        .extend(parts[0].global().filter(|&id| tree.globals[id].in_library || !skips_controls)),
                    _ => {}
                }
            });
        }
        reach
    }
}

/// The functions that an expression names, or that it may call without naming them.
fn entered(tree: &Tree, usage: &Usage, expression: &Expression) -> Vec<FunctionId> {
    match &expression.kind {
        Kind::Function(id) => vec![*id],
        Kind::Call(parts) if usage.direct_callee(tree, &parts[0]).is_none() => {
            (0..tree.functions.len()).filter(|&id| usage.escapes[id]).collect()
        }
        _ => expression.global().and_then(|id| tree.declared_function(id)).into_iter().collect(),
    }
}
