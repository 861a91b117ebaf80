//! An effect's controls, and the calls that give them their values.

use super::bind::Effect;
use super::control_kind::ControlKind;
use super::syntax::{
    Expression, FunctionId, FunctionSyntax, GlobalId, Kind, Module, Name, Statement, Tree, Variable, walk,
};
use super::{parse, with_deep_stack};
use crate::designs::pixel::isa::{fixed, real};
use crate::preview;
use crate::support::diagnostic::{Diagnostic, Report, Source};
use std::collections::{HashMap, HashSet};

/// What stands for a control's name in a message.
const KEY: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_IBM_3740);
/// Keys are compared in pairs, so among no more controls than these.
const MAX_COMPARED: usize = 64;

#[derive(Clone, Debug)]
pub struct Control {
    /// The whole name of the function, such as `sliderRedLevel`, or of the variable.
    pub function: String,
    pub global: GlobalId,
    pub kind: ControlKind,
    /// Its default arguments, if it has any.
    pub defaults: Option<Vec<f64>>,
}

impl Control {
    fn named(name: &str, function: &FunctionSyntax, global: GlobalId) -> Option<Control> {
        let kind = ControlKind::of_function(name)?;
        let default = |place: usize| function.parameters.get(place).map_or(0.0, |&(_, value)| real(value));
        let has_defaults = function.has_defaults && kind != ControlKind::Trigger;
        let defaults = has_defaults.then(|| (0..kind.value_count()).map(default).collect());
        Some(Control { function: name.to_owned(), global, kind, defaults })
    }

    /// What follows its kind: `RedLevel`.
    pub fn label(&self) -> &str {
        &self.function[self.kind.prefix().len()..]
    }

    /// A function's whole name comes before a short one, and that before a variable's.
    fn is_function_named(&self, given: &str) -> bool {
        self.kind != ControlKind::Variable && is_same_control(&self.function, given)
    }

    pub fn is_named(&self, given: &str) -> bool {
        is_same_control(&self.function, given) || is_same_control(self.label(), given)
    }

    /// The two differ only in their capitals and underscores.
    fn is_twin_of(&self, other: &Control) -> bool {
        self.global != other.global && is_same_control(&self.function, &other.function)
    }

    /// The two have other names, which a message's 16 bits happen not to tell apart.
    fn collides_with(&self, other: &Control) -> bool {
        let collide = |a: &str, b: &str| message_key(a) == message_key(b) && !is_same_control(a, b);
        [&self.function, self.label()].iter().any(|own| collide(own, &other.function) || collide(own, other.label()))
    }

    /// A warning, if a message could not tell it from one of the `others`.
    fn collision(&self, others: &[Control]) -> Option<Diagnostic> {
        let other = others.iter().find(|other| self.collides_with(other))?;
        let message = format!(
            "by chance, the controls `{}` and `{}` have the same key, so the board cannot tell them apart",
            self.function, other.function
        );
        Some(Diagnostic::warning(message).help("give one of them another name in the effect"))
    }

    /// That as a project file has it: `red_level`.
    pub fn key(&self) -> String {
        let mut key = String::new();
        for word in self.label().split_inclusive(|letter: char| !letter.is_uppercase()) {
            if word.starts_with(char::is_uppercase) && !key.is_empty() {
                key.push('_');
            }
            key += &word.to_lowercase();
        }
        if key.is_empty() { self.function.clone() } else { key }
    }

    /// The call, or the assignment, that gives it a value.
    pub fn call(&self, values: &[f64]) -> Statement {
        let own = Kind::Variable(Variable::Global(self.global));
        let parts = [own].into_iter().chain(values.iter().map(|&value| Kind::Number(fixed(value))));
        let parts: Vec<Expression> = parts.map(Expression::generated).collect();
        Statement::Expression(Expression::generated(if self.kind == ControlKind::Variable {
            Kind::Assign { operator: None, is_postfix: false, parts: parts.try_into().expect("it has one value") }
        } else {
            Kind::Call(parts)
        }))
    }

    /// Other programs count sliders and colours up to 255.
    pub fn range_warning(&self, values: &[f64]) -> Option<Diagnostic> {
        let outside = values.iter().find(|value| !(0.0..=1.0).contains(*value))?;
        let help = match (self.kind, values) {
            (ControlKind::Slider, _) => format!("0.5 is the slider's middle, as in `{}`", self.example_setting()),
            (_, &[red, green, blue]) => {
                let [red, green, blue] = [red, green, blue].map(|level| level as u8);
                format!("for red, green and blue out of 255, write \"#{red:02x}{green:02x}{blue:02x}\"")
            }
            _ => return None,
        };
        Some(Diagnostic::warning(format!("`{}` goes from 0 to 1, and is given {outside}", self.key())).help(help))
    }

    /// As in `speed = 0.5`.
    pub fn example_setting(&self) -> String {
        format!("{} = {}", self.key(), if self.kind.value_count() == 1 { "0.5" } else { "[0.1, 1, 1]" })
    }
}

/// The names at a module's top level that are given a function, each with that, in the order of the text.
fn named_functions(module: &Module) -> Vec<(&str, &FunctionSyntax)> {
    let mut found: Vec<(usize, &str, FunctionId)> = Vec::new();
    let start = |id: usize| module.functions[id].span.as_ref().map_or(0, |span| span.start);
    for declaration in &module.declarations {
        found.extend(declaration.function.map(|id| (start(id), declaration.name.as_str(), id)));
    }
    walk(&module.main, &mut |expression| {
        if let Kind::Assign { parts, .. } = &expression.kind
            && let (Kind::Variable(Name::Plain(name)), Kind::Function(id)) = (&parts[0].kind, &parts[1].kind)
        {
            found.push((start(*id), name, *id));
        }
    });
    found.sort_unstable();
    // Of two functions of one name, the later is the one that runs.
    let mut latest: HashMap<&str, FunctionId> = found.iter().map(|&(_, name, id)| (name, id)).collect();
    found.into_iter().filter_map(|(_, name, _)| Some((name, &module.functions[latest.remove(name)?]))).collect()
}

/// The names at a module's top level that are given an array there.
fn array_names(module: &Module) -> Vec<&str> {
    let is_array = |value: &Expression<Name>| match &value.kind {
        Kind::Call(parts) => matches!(&parts[0].kind, Kind::Variable(Name::Plain(name)) if name == "array"),
        kind => matches!(kind, Kind::Array(_)),
    };
    let mut found = Vec::new();
    walk(&module.main, &mut |expression| {
        if let Kind::Assign { parts, .. } = &expression.kind
            && let Kind::Variable(Name::Plain(name)) = &parts[0].kind
            && is_array(&parts[1])
        {
            found.push(name.as_str());
        }
    });
    found
}

/// The controls of an effect that has been bound, and then the numbers of its own that it exports.
pub fn of(tree: &Tree, module: &Module, effect: &Effect) -> Vec<Control> {
    let (functions, global) = (named_functions(module), |name: &str| effect.globals.global(name));
    let mut seen: HashSet<&str> = functions.iter().map(|&(name, _)| name).chain(array_names(module)).collect();
    let exported = module.declarations.iter().filter(|declared| declared.is_exported && seen.insert(&declared.name));
    let variables = exported.filter_map(|declared| {
        let global = global(&declared.name).filter(|&id| !tree.globals[id].in_library)?;
        Some(Control { function: declared.name.clone(), global, kind: ControlKind::Variable, defaults: None })
    });
    let controls = functions.iter().filter_map(|(name, function)| Control::named(name, function, global(name)?));
    controls.chain(variables).collect()
}

/// Those that no other is a twin of.
pub fn without_twins<'a>(controls: impl Iterator<Item = &'a Control> + Clone) -> Vec<Control> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    controls.clone().for_each(|control| *counts.entry(normalized(&control.function)).or_default() += 1);
    controls.filter(|control| counts[&normalized(&control.function)] == 1).cloned().collect()
}

/// A warning of the first two controls that have one key. An effect's variables may be very many, and are left out.
pub fn first_collision(all: &[Control]) -> Option<Diagnostic> {
    let functions = &all[..all.partition_point(|control| control.kind != ControlKind::Variable).min(MAX_COMPARED)];
    functions.iter().find_map(|control| control.collision(functions))
}

pub fn message_key(name: &str) -> u16 {
    KEY.checksum(normalized(name).as_bytes())
}

fn normalized(name: &str) -> String {
    name.to_lowercase().replace([' ', '_', '-'], "")
}

/// Capitals, spaces, `_` and `-` make no difference.
pub fn is_same_control(a: &str, b: &str) -> bool {
    normalized(a) == normalized(b)
}

/// The controls that take a value in an effect's text, as far as that can be read. `sliderRedLevel` is named `red_level`, unless another
/// control would be too.
pub fn controls(text: &str) -> Vec<preview::Control> {
    let mut report = Report::new(Source { name: String::new(), text: text.into() });
    let find = || {
        let module = parse::effect(&mut report);
        let named =
            named_functions(&module).into_iter().filter_map(|(name, function)| Control::named(name, function, 0));
        named.filter(|control| control.kind != ControlKind::Trigger).collect::<Vec<Control>>()
    };
    let all = with_deep_stack(find).unwrap_or_default();
    let mut label_counts: HashMap<String, usize> = HashMap::new();
    all.iter().for_each(|control| *label_counts.entry(normalized(control.label())).or_default() += 1);
    let described = |control: &Control| {
        let is_unique = label_counts[&normalized(control.label())] == 1;
        let name = if is_unique { control.key() } else { control.function.clone() };
        preview::Control { name, kind: control.kind.prefix(), defaults: control.defaults.clone() }
    };
    all.iter().map(described).collect()
}

/// The control named `given`, if it takes such values.
pub fn find<'a>(all: &'a [Control], given: &str, values: &[f64]) -> Result<&'a Control, Diagnostic> {
    let mut named = all.iter().filter(|control| control.is_named(given));
    let by_function = named.clone().find(|control| control.is_function_named(given));
    let by_count = named.clone().find(|control| control.kind.value_count() == values.len());
    let Some(control) = by_function.or(by_count).or_else(|| named.next()) else {
        let list = |name: fn(&Control) -> String| all.iter().map(name).collect::<Vec<String>>().join(", ");
        let (functions, keys) = (list(|control| control.function.clone()), list(Control::key));
        let help = if all.is_empty() {
            "it has none".to_owned()
        } else {
            format!("its controls are {functions}; for short, {keys}")
        };
        let error = Diagnostic::error(format!("the control `{given}` is given a value, but this effect lacks it"));
        return Err(error.help(help));
    };
    let is_exact = |own: &&Control| own.function == given || own.label() == given;
    let control = all.iter().filter(|other| other.is_twin_of(control)).find(is_exact).unwrap_or(control);
    if let Some(collision) = control.collision(all) {
        return Err(Diagnostic { is_error: true, ..collision });
    }
    if values.len() != control.kind.value_count() {
        let help = match control.kind.value_count() {
            0 => "a trigger takes none: fire it with the command `control NAME`",
            1 => "give one number, or true or false",
            _ => "give three numbers from 0 to 1, as in [0.1, 1, 1]",
        };
        let error =
            Diagnostic::error(format!("the value that is given does not suit the control `{}`", control.function));
        return Err(error.help(help));
    }
    Ok(control)
}
