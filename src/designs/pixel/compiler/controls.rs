//! An effect's controls, and the calls that give them their values.

use super::bind::Effect;
use super::syntax::{Expression, GlobalId, Kind, Module, Name, Statement, Variable, walk};
use super::{parse, with_deep_stack};
use crate::designs::pixel::isa::fixed;
use crate::preview;
use crate::support::diagnostic::{Diagnostic, Report, Source};
use std::collections::{HashMap, HashSet};

const TOGGLE: &str = "toggle";
/// How the name of each kind of control begins, and how many values it takes.
const KINDS: [(&str, usize); 5] = [("slider", 1), (TOGGLE, 1), ("inputNumber", 1), ("hsvPicker", 3), ("rgbPicker", 3)];

#[derive(Clone, Debug)]
pub struct Control {
    /// The function's whole name, such as `sliderRedLevel`.
    pub function: String,
    pub global: GlobalId,
    kind: &'static str,
    value_count: usize,
}

impl Control {
    fn named(function: &str, global: GlobalId) -> Option<Control> {
        let &(kind, value_count) = KINDS.iter().find(|(kind, _)| function.starts_with(kind))?;
        Some(Control { function: function.to_owned(), global, kind, value_count })
    }

    /// What follows its kind: `RedLevel`.
    fn label(&self) -> &str {
        &self.function[self.kind.len()..]
    }

    /// That as a project file has it: `red_level`.
    fn key(&self) -> String {
        let mut key = String::new();
        for word in self.label().split_inclusive(|letter: char| !letter.is_uppercase()) {
            if word.starts_with(char::is_uppercase) && !key.is_empty() {
                key.push('_');
            }
            key += &word.to_lowercase();
        }
        if key.is_empty() { self.function.clone() } else { key }
    }

    pub fn is_toggle(&self) -> bool {
        self.kind == TOGGLE
    }

    /// The call that gives it a value.
    pub fn call(&self, values: &[f64]) -> Statement {
        let function = Kind::Variable(Variable::Global(self.global));
        let parts = [function].into_iter().chain(values.iter().map(|&value| Kind::Number(fixed(value))));
        Statement::Expression(Expression::generated(Kind::Call(parts.map(Expression::generated).collect())))
    }

    /// Other programs count sliders and colours up to 255.
    pub fn range_warning(&self, values: &[f64]) -> Option<Diagnostic> {
        let outside = values.iter().find(|value| !(0.0..=1.0).contains(*value))?;
        let help = match (self.kind, values) {
            ("slider", _) => format!("0.5 is the slider's middle, as in `{}`", self.example_setting()),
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
        format!("{} = {}", self.key(), if self.value_count == 1 { "0.5" } else { "[0.1, 1, 1]" })
    }
}

/// The names at a module's top level that are given a function, in the order of the text.
fn function_names(module: &Module) -> Vec<&str> {
    let mut found: Vec<(usize, &str)> = Vec::new();
    let start = |id: usize| module.functions[id].span.as_ref().map_or(0, |span| span.start);
    for declaration in &module.declarations {
        found.extend(declaration.function.map(|id| (start(id), declaration.name.as_str())));
    }
    walk(&module.main, &mut |expression| {
        if let Kind::Assign { parts, .. } = &expression.kind
            && let (Kind::Variable(Name::Plain(name)), Kind::Function(id)) = (&parts[0].kind, &parts[1].kind)
        {
            found.push((start(*id), name));
        }
    });
    found.sort_unstable();
    let mut seen = HashSet::new();
    found.into_iter().map(|(_, name)| name).filter(|name| seen.insert(*name)).collect()
}

/// The controls of an effect that has been bound.
pub fn of(module: &Module, effect: &Effect) -> Vec<Control> {
    function_names(module).into_iter().filter_map(|name| Control::named(name, effect.globals.global(name)?)).collect()
}

fn normalized(name: &str) -> String {
    name.to_lowercase().replace([' ', '_', '-'], "")
}

/// Capitals, spaces, `_` and `-` make no difference.
pub fn is_same_control(a: &str, b: &str) -> bool {
    normalized(a) == normalized(b)
}

/// The controls of an effect's text, as far as that can be read. `sliderRedLevel` is named `red_level`, unless another
/// control would be too.
pub fn controls(text: &str) -> Vec<preview::Control> {
    let mut report = Report::new(Source { name: String::new(), text: text.into() });
    let find = || {
        let module = parse::effect(&mut report);
        function_names(&module).into_iter().filter_map(|name| Control::named(name, 0)).collect::<Vec<Control>>()
    };
    let all = with_deep_stack(find).unwrap_or_default();
    let mut label_counts: HashMap<String, usize> = HashMap::new();
    all.iter().for_each(|control| *label_counts.entry(normalized(control.label())).or_default() += 1);
    let described = |control: &Control| {
        let is_unique = label_counts[&normalized(control.label())] == 1;
        preview::Control { name: if is_unique { control.key() } else { control.function.clone() }, kind: control.kind }
    };
    all.iter().map(described).collect()
}

/// The control named `given`, if it takes such values.
pub fn find<'a>(all: &'a [Control], given: &str, values: &[f64]) -> Result<&'a Control, Diagnostic> {
    let by_function = all.iter().find(|control| is_same_control(&control.function, given));
    let Some(control) = by_function.or_else(|| all.iter().find(|control| is_same_control(control.label(), given)))
    else {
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
    if values.len() != control.value_count {
        let help = if control.value_count == 1 {
            "give one number, or true or false"
        } else {
            "give three numbers from 0 to 1, as in [0.1, 1, 1]"
        };
        let error =
            Diagnostic::error(format!("the value that is given does not suit the control `{}`", control.function));
        return Err(error.help(help));
    }
    Ok(control)
}
