//! An effect's controls, and the calls that give them their values.

use super::parse;
use super::syntax::Tree;
use crate::preview::Control;
use crate::support::diagnostic::{Diagnostic, Report, Source};

/// How the name of each kind of control begins, and how many values it takes.
const KINDS: [(&str, usize); 5] =
    [("slider", 1), ("toggle", 1), ("inputNumber", 1), ("hsvPicker", 3), ("rgbPicker", 3)];

struct Found<'a> {
    function: &'a str,
    /// What follows its kind.
    short: &'a str,
    kind: &'static str,
    values: usize,
}

fn found(tree: &Tree) -> Vec<Found<'_>> {
    let functions = tree.globals.iter().filter(|global| !global.in_library && global.may_be_function);
    let control = |function| {
        let kind = |&(kind, values)| Some(Found { function, short: str::strip_prefix(function, kind)?, kind, values });
        KINDS.iter().find_map(kind)
    };
    functions.map(|global| global.name.as_str()).filter_map(control).collect()
}

/// Capitals, spaces, `_` and `-` make no difference.
pub fn is_same_control(a: &str, b: &str) -> bool {
    let plain = |name: &str| name.to_lowercase().replace([' ', '_', '-'], "");
    plain(a) == plain(b)
}

/// `sliderRedLevel` is `red_level`, unless another control would be too.
pub fn controls(text: &str) -> Vec<Control> {
    let (mut tree, mut report) = (Tree::default(), Report::new(Source { name: String::new(), text: text.into() }));
    super::with_deep_stack(|| parse::effect(&mut tree, &mut report)).unwrap_or_default();
    let all = found(&tree);
    let named = |control: &Found| {
        let is_clear = !control.short.is_empty()
            && all.iter().filter(|other| is_same_control(other.short, control.short)).count() == 1;
        let words = control.short.split_inclusive(|letter: char| !letter.is_uppercase());
        let mut name = String::new();
        for word in words {
            name.extend((word.starts_with(char::is_uppercase) && !name.is_empty()).then_some('_'));
            name += &word.to_lowercase();
        }
        Control { name: if is_clear { name } else { control.function.to_owned() }, kind: control.kind }
    };
    all.iter().map(named).collect()
}

/// The call that gives a control its value.
pub fn call(tree: &Tree, given: &str, values: &[f64]) -> Result<String, Diagnostic> {
    let all = found(tree);
    let whole = all.iter().find(|control| is_same_control(control.function, given));
    let Some(control) = whole.or(all.iter().find(|control| is_same_control(control.short, given))) else {
        let names: Vec<&str> = all.iter().map(|control| control.function).collect();
        let help =
            if names.is_empty() { "it has none".to_owned() } else { format!("its controls are {}", names.join(", ")) };
        return Err(
            Diagnostic::error(format!("the control `{given}` is given a value, but this effect lacks it")).help(help)
        );
    };
    let name = control.function;
    if values.len() != control.values {
        let help = if control.values == 1 {
            "give one number, or true or false"
        } else {
            "give three numbers from 0 to 1, as in [0.1, 1, 1]"
        };
        return Err(Diagnostic::error(format!("the value that is given does not suit the control `{name}`")).help(help));
    }
    Ok(format!("effect${name}({});\n", values.iter().map(f64::to_string).collect::<Vec<String>>().join(", ")))
}
