//! The text that goes with every effect: the built-ins, and the frame loop.

use super::syntax::Tree;
use super::usage::Usage;
use super::{controls, parse};
use crate::designs::ControlValues;
use crate::designs::pixel::isa::ONE;
use crate::support::diagnostic::{Diagnostic, Report};
use std::sync::LazyLock;

const PALETTES: &str = include_str!("library/palettes.js");
const LIBRARY: [&str; 6] = [
    include_str!("library/flash.js"),
    PALETTES,
    include_str!("library/maths.js"),
    include_str!("library/noise.js"),
    include_str!("library/arrays.js"),
    include_str!("library/lights.js"),
];
const RUNTIME: &str = include_str!("library/runtime.js");
/// The names that move the map. Without them, no LED pays for that.
const TRANSFORMS: [&str; 9] =
    ["transform", "translate", "translate3D", "scale", "scale3D", "rotate", "rotateX", "rotateY", "rotateZ"];

/// The clock's low word counts this many milliseconds.
const CLOCK_BITS: u32 = 30;

/// What an effect is compiled for.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    pub leds: usize,
    /// Of the map: 2, 3, or 0 for none.
    pub dimensions: usize,
    /// Of the map, in the flash.
    pub map_address: usize,
    pub fps: u32,
    pub cycles_per_ms: u32,
    /// Each control that has a value, by its name or the part of that after its kind.
    pub controls: ControlValues,
    /// One of [`palettes`], in place of any that the effect sets.
    pub palette: Option<&'static str>,
    /// More built-ins, in the library's own dialect.
    pub extension: String,
    /// What the clock reads at the start.
    pub start_ms: u64,
    /// Divides by a constant as by any other number, to the last bit.
    pub exact_division: bool,
}

/// The number whose 32 bits are these.
pub fn raw(bits: u64) -> f64 {
    bits as f64 / f64::from(ONE)
}

/// Each built-in palette's name, and a few words on it.
pub fn palettes() -> impl Iterator<Item = (&'static str, &'static str)> {
    let lines = PALETTES.lines();
    lines.clone().skip(1).zip(lines).filter_map(|(line, before)| {
        Some((line.strip_prefix("var ")?.split_once("Palette")?.0, before.strip_prefix("// ")?))
    })
}

/// Sixteen slopes along x, each with all four ways to rise or fall along y and z, in an order with no pattern.
fn noise_tables() -> String {
    let mut corners: Vec<u32> = (0..64).collect();
    corners.sort_by_key(|corner| (corner + 1_u32).pow(3).wrapping_mul(0x9E37_79B9));
    let table = |entry: &dyn Fn(u32) -> f64| {
        corners.iter().map(|&corner| entry(corner).to_string()).collect::<Vec<String>>().join(",")
    };
    let falls = |bit: u32| table(&|corner| -raw((corner >> bit & 1).into()));
    let slopes = table(&|corner| (f64::from(corner >> 2) - 7.5) / 5.0);
    format!("var $SLOPES = [{slopes}], $FALLS_Y = [{}], $FALLS_Z = [{}]", falls(0), falls(1))
}

/// The tree that an effect is added to.
pub fn library(environment: &Environment) -> Tree {
    static COMMON: LazyLock<Tree> = LazyLock::new(|| {
        let (mut tree, powers) = (Tree::default(), (0..31).map(|bit| raw(1 << bit).to_string()));
        let powers = powers.collect::<Vec<String>>().join(", ");
        parse::library(&mut tree, &format!("var $POWERS = [{powers}]\n{}\n{}", noise_tables(), LIBRARY.concat()));
        tree
    });
    let Environment { leds, dimensions, fps, cycles_per_ms, start_ms, extension, .. } = environment;
    let text = format!(
        "var $COUNT = {leds}, $DIMENSIONS = {dimensions}, $MAP_ADDRESS = {}, $CHOSEN_PALETTE = {}
        var $FIRST_DELTA = {}, $CYCLES_PER_MS = {}, $msLow = {}, $msHigh = {}
        {extension}",
        raw(environment.map_address as u64),
        environment.palette.map_or("0".to_owned(), |name| format!("{name}Palette")),
        1000.0 / f64::from(*fps),
        raw((*cycles_per_ms).into()),
        raw(start_ms % (1 << CLOCK_BITS)),
        raw(start_ms >> CLOCK_BITS),
    );
    let mut tree = COMMON.clone();
    parse::library(&mut tree, &text);
    tree
}

/// Warns of a palette that the effect would not use.
pub fn check_palette(environment: &Environment, tree: &Tree, usage: &Usage, report: &mut Report) {
    if environment.palette.is_some() && tree.find(true, "paint").is_some_and(|id| usage.mentions[id] == 0) {
        let warning = Diagnostic::warning("the project gives this effect a `palette`, but it never calls `paint`");
        report.push(warning.help("`glowgate effects` says which of the built-in effects take a palette"));
    }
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
    let controls: String = environment
        .controls
        .iter()
        .map(|(name, values)| controls::call(tree, name, values))
        .collect::<Result<_, _>>()?;
    Ok(format!(
        "var $TRANSFORMS = {}
        function $beforeRender(delta) {{ {before} }}
        function $render(index, x, y, z) {{ effect${render}(index, x, y, z) }}
        {controls}{RUNTIME}",
        TRANSFORMS.iter().any(moves)
    ))
}
