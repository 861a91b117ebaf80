//! The text that goes with every effect: the built-ins, and the frame loop.

use super::syntax::Tree;
use crate::designs::pixel::isa::{Fixed, ONE};
use crate::support::diagnostic::Diagnostic;

const LIBRARY: [&str; 4] = [
    include_str!("library/maths.js"),
    include_str!("library/noise.js"),
    include_str!("library/arrays.js"),
    include_str!("library/lights.js"),
];
const RUNTIME: &str = include_str!("library/runtime.js");
/// The names that move the map. Without them, no LED pays for that.
const TRANSFORMS: [&str; 9] =
    ["transform", "translate", "translate3D", "scale", "scale3D", "rotate", "rotateX", "rotateY", "rotateZ"];
/// How the name of each kind of control begins, and how many values it takes.
const CONTROLS: [(&str, usize); 5] =
    [("slider", 1), ("toggle", 1), ("inputNumber", 1), ("hsvPicker", 3), ("rgbPicker", 3)];
/// The clock's low word counts this many milliseconds.
const CLOCK_BITS: u32 = 30;

/// What an effect is compiled for.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    pub leds: usize,
    /// Of the map: 2, 3, or 0 for none.
    pub dimensions: usize,
    /// Each LED's x and y, as the halves of a word; then each one's z.
    pub tables: [Vec<Fixed>; 2],
    pub fps: u32,
    pub cycles_per_ms: u32,
    /// Each control that has a value, by its name or the part of that after its kind.
    pub controls: Vec<(String, Vec<f64>)>,
    /// What the clock reads at the start.
    pub start_ms: u64,
    /// Divides by a constant as by any other number, to the last bit.
    pub exact_division: bool,
}

/// The number whose 32 bits are these.
fn raw(bits: u64) -> f64 {
    bits as f64 / f64::from(ONE)
}

pub fn library(environment: &Environment) -> String {
    let Environment { leds, dimensions, fps, cycles_per_ms, start_ms, .. } = environment;
    let powers: Vec<String> = (0..31).map(|bit| raw(1 << bit).to_string()).collect();
    format!(
        "var $COUNT = {leds}, $DIMENSIONS = {dimensions}, $FIRST_DELTA = {}, $CYCLES_PER_MS = {}, $msLow = {}, $msHigh = {}
        var $POWERS = [{}]\n{}",
        1000.0 / f64::from(*fps),
        raw((*cycles_per_ms).into()),
        raw(start_ms % (1 << CLOCK_BITS)),
        raw(start_ms >> CLOCK_BITS),
        powers.join(", "),
        LIBRARY.concat()
    )
}

/// The frame loop, for the functions that this effect has.
pub fn runtime(environment: &Environment, tree: &Tree) -> Result<String, Diagnostic> {
    let choices = match environment.dimensions {
        0 => ["render", "render2D", "render3D"],
        2 => ["render2D", "render3D", "render"],
        _ => ["render3D", "render2D", "render"],
    };
    let render = choices.into_iter().find(|name| tree.defines(name)).ok_or_else(|| {
        let near = tree.globals.iter().find(|global| {
            global.may_be_function && choices.iter().any(|name| name.eq_ignore_ascii_case(&global.name))
        });
        let add = "add one, such as `export function render(index) { rgb(1, 0, 0) }`".to_owned();
        Diagnostic::error("this effect has no `render` function")
            .help(near.map_or(add, |near| format!("it has `{}`, but capitals matter", near.name)))
    })?;
    let moves = |name: &&str| tree.find(false, name).is_some_and(|id| tree.resolve(id, true) != id);
    let before = if tree.defines("beforeRender") { "if (effect$beforeRender) effect$beforeRender(delta)" } else { "" };
    let controls: String =
        environment.controls.iter().map(|(name, values)| control(tree, name, values)).collect::<Result<_, _>>()?;
    Ok(format!(
        "var $TRANSFORMS = {}
        function $beforeRender(delta) {{ {before} }}
        function $render(index, x, y, z) {{ effect${render}(index, x, y, z) }}
        {controls}{RUNTIME}",
        TRANSFORMS.iter().any(moves)
    ))
}

/// The call that gives a control its value.
fn control(tree: &Tree, given: &str, values: &[f64]) -> Result<String, Diagnostic> {
    let plain = |name: &str| name.to_lowercase().replace([' ', '_', '-'], "");
    let functions = tree
        .globals
        .iter()
        .filter(|global| !global.in_library && global.may_be_function)
        .map(|global| global.name.as_str());
    let controls: Vec<(&str, &str, usize)> = functions
        .filter_map(|name| CONTROLS.iter().find_map(|&(kind, count)| Some((name, name.strip_prefix(kind)?, count))))
        .collect();
    let whole = controls.iter().find(|(name, ..)| plain(name) == plain(given));
    let Some(&(name, _, count)) = whole.or(controls.iter().find(|(_, short, _)| plain(short) == plain(given))) else {
        let names: Vec<&str> = controls.iter().map(|&(name, ..)| name).collect();
        let help =
            if names.is_empty() { "it has none".to_owned() } else { format!("its controls are {}", names.join(", ")) };
        return Err(
            Diagnostic::error(format!("the project sets the control `{given}`, which this effect lacks")).help(help)
        );
    };
    if values.len() != count {
        let help = if count == 1 {
            "give one number, or true or false"
        } else {
            "give three numbers from 0 to 1, as in [0.1, 1, 1]"
        };
        return Err(Diagnostic::error(format!("the project's value does not suit the control `{name}`")).help(help));
    }
    Ok(format!("effect${name}({});\n", values.iter().map(f64::to_string).collect::<Vec<String>>().join(", ")))
}
