//! A namespace, and the chain of scopes through which a name is looked up.

use crate::designs::pixel::compiler::syntax::{GlobalId, Intrinsic, Variable};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    Variable(Variable),
    Intrinsic(Intrinsic),
}

impl Binding {
    pub fn of_global(id: GlobalId) -> Binding {
        Binding::Variable(Variable::Global(id))
    }

    pub fn global(self) -> Option<GlobalId> {
        if let Binding::Variable(Variable::Global(id)) = self { Some(id) } else { None }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Scope(HashMap<String, Binding>);

impl Scope {
    pub fn insert(&mut self, name: &str, binding: Binding) {
        self.0.insert(name.to_owned(), binding);
    }

    pub fn get(&self, name: &str) -> Option<Binding> {
        self.0.get(name).copied()
    }

    pub fn global(&self, name: &str) -> Option<GlobalId> {
        self.get(name)?.global()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// The part whose names pass a test.
    pub fn filtered(&self, keeps: impl Fn(&str) -> bool) -> Scope {
        Scope(self.0.iter().filter(|(name, _)| keeps(name)).map(|(name, &binding)| (name.clone(), binding)).collect())
    }
}

/// The result of looking a name up.
pub struct Lookup {
    pub binding: Option<Binding>,
    /// On the way, a local of an enclosing function was passed over. There are no closures, so it is out of reach.
    pub skipped_local: bool,
}

/// Looks through `chain` from its last scope, which is the innermost, to its first.
pub fn look_up(chain: &[Scope], name: &str) -> Lookup {
    let mut skipped_local = false;
    for (depth, scope) in chain.iter().rev().enumerate() {
        match scope.get(name) {
            Some(Binding::Variable(Variable::Local(_))) if depth > 0 => skipped_local = true,
            Some(binding) => return Lookup { binding: Some(binding), skipped_local },
            None => {}
        }
    }
    Lookup { binding: None, skipped_local }
}
