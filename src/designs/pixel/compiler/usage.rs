//! What a program uses: which code can run, and how its globals and functions are used there.
//!
//! Needs: a bound tree. Changes nothing.

use super::syntax::{Expression, FunctionId, GlobalId, Kind, Tree, for_each_root, walk};
use std::collections::BTreeSet;

/// Counted over the code that can run.
pub struct Usage {
    /// For each global: the places that name it, and those that assign to it.
    pub mentions: Vec<usize>,
    pub assignments: Vec<usize>,
    /// For each function: whether it can run.
    pub is_reachable: Vec<bool>,
    /// For each function: the effect takes it as a value, so an indirect call may enter it.
    pub escapes: Vec<bool>,
    /// For each function: calling it may run the effect's own code.
    pub runs_effect_code: Vec<bool>,
    /// How many arguments the effect's indirect calls have.
    pub indirect_argument_counts: BTreeSet<usize>,
}

impl Usage {
    pub fn of(tree: &Tree) -> Usage {
        let (globals, functions) = (tree.globals.len(), tree.functions.len());
        let usage = Usage {
            mentions: vec![0; globals],
            assignments: vec![0; globals],
            is_reachable: vec![false; functions],
            escapes: vec![false; functions],
            runs_effect_code: tree.functions.iter().map(|function| !function.in_library).collect(),
            indirect_argument_counts: BTreeSet::new(),
        };
        let mut walker = Walker { tree, usage, pending: Vec::new(), is_value: vec![false; globals], calls: Vec::new() };
        for_each_root(&tree.main, &mut |root| walker.pending.push(root));
        while let Some(expression) = walker.pending.pop() {
            walker.visit(expression);
        }
        let Walker { mut usage, is_value, calls, .. } = walker;
        for (id, is_value) in is_value.into_iter().enumerate() {
            if let Some(function) = tree.declared_function(id) {
                usage.escapes[function] |= is_value || usage.assignments[id] > 0;
            }
        }
        let is_indirect = |parts: &&[Expression]| usage.direct_callee(tree, &parts[0]).is_none();
        usage.indirect_argument_counts = calls.into_iter().filter(is_indirect).map(|parts| parts.len() - 1).collect();
        usage.find_callbacks(tree);
        usage
    }

    /// The function that an expression is sure to give.
    pub fn direct_callee(&self, tree: &Tree, callee: &Expression) -> Option<FunctionId> {
        match &callee.kind {
            Kind::Shadowing(parts) => self.direct_callee(tree, &parts[0]),
            _ => tree.declared_function(callee.global().filter(|&id| self.assignments[id] == 0)?),
        }
    }

    /// What is given to `setPalette`; or where that is used as a value, its name, which may stand for any array.
    pub fn palettes<'a>(&self, tree: &'a Tree) -> Vec<&'a Expression> {
        let setter = |expression: &Expression| {
            let id = expression.global().and_then(|id| tree.declared_function(id))?;
            (tree.functions[id].in_library && tree.functions[id].name == "setPalette").then_some(id)
        };
        let bodies = tree.functions.iter().zip(&self.is_reachable).filter(|(own, runs)| **runs && !own.in_library);
        let mut palettes = Vec::new();
        for body in bodies.map(|(function, _)| &function.body).chain([&tree.main]) {
            walk(body, &mut |expression| match &expression.kind {
                Kind::Call(parts)
                    if parts[0].parts().iter().chain(&parts[..1]).any(|callee| setter(callee).is_some()) =>
                {
                    palettes.extend(parts.get(1))
                }
                _ if setter(expression).is_some_and(|id| self.escapes[id]) => palettes.push(expression),
                _ => {}
            });
        }
        palettes
    }

    /// Marks the library's functions that call a function that they are given, and those that call these.
    fn find_callbacks(&mut self, tree: &Tree) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (id, function) in tree.functions.iter().enumerate() {
                if !self.is_reachable[id] || self.runs_effect_code[id] {
                    continue;
                }
                walk(&function.body, &mut |expression| {
                    if let Kind::Call(parts) = &expression.kind
                        && self.direct_callee(tree, &parts[0]).is_none_or(|callee| self.runs_effect_code[callee])
                    {
                        (self.runs_effect_code[id], has_changed) = (true, true);
                    }
                });
            }
        }
    }
}

struct Walker<'a> {
    tree: &'a Tree,
    usage: Usage,
    pending: Vec<&'a Expression>,
    /// For each global: the effect names it other than to call it.
    is_value: Vec<bool>,
    /// The parts of each of the effect's calls.
    calls: Vec<&'a [Expression]>,
}

impl<'a> Walker<'a> {
    fn visit(&mut self, expression: &'a Expression) {
        let in_effect = expression.span.is_some();
        let mut parts = expression.parts();
        match &expression.kind {
            Kind::Function(id) => {
                self.usage.escapes[*id] |= in_effect;
                self.enter(*id);
            }
            Kind::Call(all) => {
                if in_effect {
                    self.calls.push(all);
                }
                self.visit_callee(&all[0]);
                parts = &all[1..];
            }
            Kind::Array(_) => self.mention(self.tree.helpers.array),
            Kind::Assign { parts, .. } => {
                if let Some(id) = parts[0].global() {
                    self.usage.assignments[id] += 1;
                }
            }
            _ => {}
        }
        if let Kind::Binary(operator, _) | Kind::Assign { operator: Some(operator), .. } = expression.kind
            && let Some(helper) = self.tree.helpers.for_operator(operator)
        {
            self.mention(helper);
        }
        if let Some(id) = expression.global() {
            self.is_value[id] |= in_effect;
            self.mention(id);
        }
        self.pending.extend(parts);
    }

    fn visit_callee(&mut self, callee: &'a Expression) {
        if let Kind::Shadowing(parts) = &callee.kind {
            self.visit_callee(&parts[0]);
            // The effect's own function hides the built-in for good.
            if parts[0].global().and_then(|id| self.tree.declared_function(id)).is_none() {
                self.visit_callee(&parts[1]);
            }
        } else if let Some(id) = callee.global() {
            self.mention(id);
        } else {
            self.pending.push(callee);
        }
    }

    fn mention(&mut self, id: GlobalId) {
        self.usage.mentions[id] += 1;
        if self.usage.mentions[id] > 1 {
            return;
        }
        match self.tree.declared_function(id) {
            Some(function) => self.enter(function),
            None => self.pending.extend(&self.tree.globals[id].initial),
        }
    }

    fn enter(&mut self, id: FunctionId) {
        if !std::mem::replace(&mut self.usage.is_reachable[id], true) {
            for_each_root(&self.tree.functions[id].body, &mut |root| self.pending.push(root));
        }
    }
}
