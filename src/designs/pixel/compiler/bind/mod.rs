//! Gives every name its meaning, once, as a [`Module`] is added to the [`Tree`].
//!
//! A name is looked up through a chain of scopes, from the innermost:
//!
//! | In an effect | In the library |
//! | --- | --- |
//! | The function's parameters and locals | The same |
//! | The functions that enclosing functions declare | The same |
//! | The effect's globals | The library's globals |
//! | The built-ins: the library's names that have no `$` | The intrinsics |
//!
//! Each effect, and each copy of the library, gets globals of its own, so no two can collide.
//!
//! Needs: modules with no errors. Gives: a tree in which every variable is a slot, a global or a register.

mod body;
pub mod scope;

use super::parse::characters;
use super::syntax::{Declaration, Expression, Global, GlobalId, Kind, Module, Name, Statement, Tree, Variable, walk};
use crate::support::diagnostic::{Diagnostic, Report};
use body::Binder;
use scope::{Binding, Scope};
use std::collections::HashSet;

/// The library's names that begin with this are hidden from effects.
const PRIVATE_PREFIX: char = '$';
/// Looking for the name that was meant takes time, and no more errors than this are shown.
const MAX_SUGGESTIONS: usize = 25;
/// Shorter names are near to too many others.
const MIN_SUGGESTED_LENGTH: usize = 3;

/// One copy of the library.
pub struct Library {
    /// All its names, and those of the scope that it was bound in.
    pub scope: Scope,
    /// The variables that stand for the device: an effect's `export var` of such a name means the library's own.
    exported: HashSet<GlobalId>,
}

/// What an effect has at its top level.
pub struct Effect {
    pub globals: Scope,
    /// The globals that its code names anywhere.
    pub referenced: HashSet<GlobalId>,
}

fn add_global(tree: &mut Tree, name: &str, in_library: bool) -> GlobalId {
    tree.globals.push(Global { name: name.to_owned(), in_library, ..Global::default() });
    tree.globals.len() - 1
}

/// Adds some modules as one namespace, whose names hide those of `outer`. Each comes with whether it stands for absent hardware.
///
/// An assignment at a module's top level gives a global its initial value, in whatever order they are written.
pub fn library(tree: &mut Tree, modules: &[(&Module, bool)], outer: Scope) -> Library {
    let (mut scope, mut exported, mut declared) = (outer, HashSet::new(), HashSet::new());
    for &(module, is_absent) in modules {
        for declaration in &module.declarations {
            let id = add_global(tree, &declaration.name, true);
            tree.globals[id].is_absent = is_absent;
            assert!(declared.insert(&declaration.name), "the library has two of `{}`", declaration.name);
            scope.insert(&declaration.name, Binding::of_global(id));
            if declaration.is_exported {
                exported.insert(id);
            }
        }
    }
    let (mut report, mut chain) = (Report::default(), vec![scope]);
    for (module, _) in modules {
        let mut binder = Binder::new(tree, module, &mut chain, &mut report, true);
        let main = binder.module();
        assert!(binder.unknown.is_empty(), "the library lacks {:?}", binder.unknown);
        for statement in main {
            match statement {
                Statement::Expression(Expression { kind: Kind::Assign { parts, .. }, .. }) => {
                    let [target, value] = *parts;
                    tree.globals[target.global().expect("it is a `var`")].initial = Some(value);
                }
                other => tree.main.push(other),
            }
        }
    }
    assert!(report.diagnostics.is_empty(), "{report}");
    Library { scope: chain.remove(0), exported }
}

/// Adds an effect, with the built-ins of `library`. Its mistakes go to the report. In the tree, its spans begin at `span_offset`.
pub fn effect(tree: &mut Tree, module: &Module, library: &Library, span_offset: usize, report: &mut Report) -> Effect {
    let built_ins = library.scope.filtered(|name| !name.starts_with(PRIVATE_PREFIX));
    let globals = effect_globals(tree, module, &built_ins, library);
    let mut chain = vec![built_ins, globals];
    let mut binder = Binder::new(tree, module, &mut chain, report, false);
    binder.span_offset = span_offset;
    let main = binder.module();
    let (unknown, referenced) = (binder.unknown, binder.referenced);
    tree.main.extend(main);

    let locals = module.functions.iter().flat_map(|function| {
        let declared = function.declarations.iter().map(|declaration| &declaration.name);
        function.parameters.iter().map(|(name, _)| name).chain(declared).map(String::as_str)
    });
    let mut known: Vec<&str> = chain.iter().flat_map(Scope::names).chain(locals).collect();
    known.sort_unstable();
    let mut unknown: Vec<GlobalId> = unknown.into_values().collect();
    unknown.sort_unstable();
    for (count, id) in unknown.into_iter().enumerate() {
        let global = &mut tree.globals[id];
        let known = if count < MAX_SUGGESTIONS { &known[..] } else { &[] };
        global.undefined.get_or_insert_with(|| undefined(&global.name, known));
    }
    Effect { globals: chain.remove(1), referenced }
}

/// Makes a global for each name that an effect declares at its top level, or assigns to without declaring it.
fn effect_globals(tree: &mut Tree, module: &Module, built_ins: &Scope, library: &Library) -> Scope {
    let mut globals = Scope::default();
    let device_variable = |name: &str| built_ins.global(name).filter(|id| library.exported.contains(id));
    for Declaration { name, function, is_exported } in &module.declarations {
        if let Some(id) = device_variable(name).filter(|_| *is_exported && function.is_none()) {
            globals.insert(name, Binding::of_global(id));
        } else if globals.get(name).is_none() || function.is_some() && globals.global(name) == device_variable(name) {
            globals.insert(name, Binding::of_global(add_global(tree, name, false)));
        }
    }
    for name in undeclared_targets(module) {
        if globals.get(name).is_some() {
            continue;
        }
        let id = add_global(tree, name, false);
        globals.insert(name, Binding::of_global(id));
        // `PI = PI / 2` begins from the built-in's value. A function's name or a pin's, as in `T0 += delta`, begins at 0.
        let has_value = |&built_in: &GlobalId| {
            let is_pin = tree.globals[built_in].is_absent && !library.exported.contains(&built_in);
            tree.declared_function(built_in).is_none() && !is_pin
        };
        if let Some(built_in) = built_ins.global(name).filter(has_value) {
            tree.globals[id].initial = Some(Expression::generated(Kind::Variable(Variable::Global(built_in))));
        }
    }
    globals
}

/// The names that are assigned to at the top level, or in a function that does not declare them.
fn undeclared_targets<'a>(module: &'a Module) -> Vec<&'a str> {
    let mut targets: Vec<&str> = Vec::new();
    let mut collect = |body: &'a [Statement<Name>], declared: HashSet<&str>| {
        walk(body, &mut |expression| {
            if let Kind::Assign { parts, .. } = &expression.kind
                && let Kind::Variable(Name::Plain(name)) = &parts[0].kind
                && !declared.contains(name.as_str())
            {
                targets.push(name);
            }
        });
    };
    collect(&module.main, HashSet::new());
    for function in &module.functions {
        let parameters = function.parameters.iter().map(|(name, _)| name.as_str());
        let declared = function.declarations.iter().map(|declaration| declaration.name.as_str());
        collect(&function.body, parameters.chain(declared).collect());
    }
    targets
}

/// The error for a name that has no binding, without its position.
fn undefined(name: &str, known: &[&str]) -> Diagnostic {
    // The grammar takes most of Unicode for letters, so `a–b` with an en dash is one name.
    if let Some(error) = name.chars().find_map(characters::foreign) {
        return error;
    }
    let error = Diagnostic::error(format!("`{name}` is never given a value"));
    let declare = format!("declare it, as in `var {name} = 1`");
    match name {
        "index" | "x" | "y" | "z" | "delta" => error.help(
            "name it in its function's brackets, as in `render(index)`, `render2D(index, x, y)` or `beforeRender(delta)`",
        ),
        "Infinity" | "NaN" => error.help("numbers run from -32768 to 32767"),
        "π" => error.help("write `PI`"),
        _ if name.len() < MIN_SUGGESTED_LENGTH => error.help(declare),
        _ => error.suggest(name, known.iter().copied().filter(|known| *known != name), declare),
    }
}
