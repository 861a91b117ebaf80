//! The code that goes with every effect: the built-ins, and the frame loop.
//!
//! It is written in the effects' own language, with three additions: the [`INTRINSICS`], default arguments, and a
//! [`Directive`](super::syntax::Directive) as a function's first statement. `$kept0` to `$kept31` are the registers that
//! outlast a show.

use super::bind::scope::{Binding, Scope};
use super::bind::{self, Library};
use super::entries::Entries;
use super::ir::machine;
use super::syntax::{Axis, Helpers, Intrinsic, Module, Tree, Variable};
use super::{Environment, parse};
use crate::designs::pixel::isa::{ColorPart, HaltReason, KEPT_REGISTERS, ONE, Opcode, Port};
use std::sync::LazyLock;

const PALETTES: &str = include_str!("palettes.js");
const BUILT_INS: [&str; 7] = [
    include_str!("flash.js"),
    PALETTES,
    include_str!("maths.js"),
    include_str!("noise.js"),
    include_str!("arrays.js"),
    include_str!("clock.js"),
    include_str!("lights.js"),
];
const ABSENT: &str = include_str!("absent.js");
const FRAME_LOOP: &str = include_str!("runtime.js");

const INTRINSICS: [(&str, Intrinsic); 24] = [
    ("$min", Intrinsic::Compute(Opcode::Min)),
    ("$max", Intrinsic::Compute(Opcode::Max)),
    ("$topBit", Intrinsic::Compute(Opcode::TopBit)),
    ("$timesReciprocal", Intrinsic::Compute(Opcode::Reciprocal)),
    ("$root", Intrinsic::Compute(Opcode::Root)),
    ("$wave", Intrinsic::Compute(Opcode::Wave)),
    ("$hueAndSaturation", Intrinsic::Color(ColorPart::HueAndSaturation)),
    ("$redAndGreen", Intrinsic::Color(ColorPart::RedAndGreen)),
    ("$valueOrBlue", Intrinsic::Color(ColorPart::ValueOrBlue)),
    ("$eachLed", Intrinsic::EachLed),
    ("$isConstant", Intrinsic::IsConstant),
    ("$rarely", Intrinsic::Rarely),
    ("$slowAxis", Intrinsic::Coordinate(Axis::Slow)),
    ("$fastAxis", Intrinsic::Coordinate(Axis::Fast)),
    ("$seek", Intrinsic::Output(Port::Flash)),
    ("$fetch", Intrinsic::Input(Port::Flash)),
    ("$releaseFlash", Intrinsic::Output(Port::FlashRelease)),
    ("$fade", Intrinsic::Output(Port::Fade)),
    ("$lastGain", Intrinsic::Input(Port::Gain)),
    ("$limitGain", Intrinsic::Output(Port::Gain)),
    ("$chooseNextShow", Intrinsic::Output(Port::NextShow)),
    ("$outOfMemory", Intrinsic::Halt(HaltReason::OutOfMemory)),
    ("$endShow", Intrinsic::Halt(HaltReason::Asked)),
    ("$damaged", Intrinsic::Halt(HaltReason::Damaged)),
];

/// The clock's low word counts up to 2 to this many milliseconds.
const CLOCK_BITS: u32 = 30;
/// A corner of a cell of noise has one of this many gradients.
const NOISE_GRADIENTS: u32 = 64;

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

/// The powers of two, and the gradients of noise: sixteen slopes along x, each with all four ways to rise or fall
/// along y and z, in an order with no pattern.
fn tables() -> String {
    let list = |values: &mut dyn Iterator<Item = f64>| {
        values.map(|value| value.to_string()).collect::<Vec<String>>().join(",")
    };
    let mut corners: Vec<u32> = (0..NOISE_GRADIENTS).collect();
    corners.sort_by_key(|corner| (corner + 1).pow(3).wrapping_mul(0x9E37_79B9));
    let falls = |bit: u32| list(&mut corners.iter().map(|corner| -raw((corner >> bit & 1).into())));
    let slopes = list(&mut corners.iter().map(|corner| (f64::from(corner >> 2) - 7.5) / 5.0));
    let powers = list(&mut (0..31).map(|bit| raw(1 << bit)));
    format!("var $POWERS = [{powers}], $SLOPES = [{slopes}], $FALLS_Y = [{}], $FALLS_Z = [{}]\n", falls(0), falls(1))
}

/// What the library needs to know of the project.
fn constants(environment: &Environment) -> Module {
    let Environment { leds, dimensions, fps, cycles_per_ms, start_ms, extension, .. } = environment;
    parse::library(&format!(
        "var $COUNT = {leds}, $DIMENSIONS = {dimensions}, $SLOW_X = {}, $SLOW_Y = {}, $MAP_ADDRESS = {}, $CHOSEN_PALETTE = {}
        var $FIRST_DELTA = {}, $CYCLES_PER_MS = {}, $msLow = {}, $msHigh = {}
        {extension}",
        environment.grain.slow_axis == Some(0),
        environment.grain.slow_axis == Some(1),
        raw(environment.map_address as u64),
        environment.palette.map_or("0".to_owned(), |name| format!("{name}Palette")),
        1000.0 / f64::from(*fps),
        raw((*cycles_per_ms).into()),
        raw(start_ms % (1 << CLOCK_BITS)),
        raw(start_ms >> CLOCK_BITS),
    ))
}

/// Adds a copy of the built-ins, with variables of its own.
pub fn add_built_ins(tree: &mut Tree, environment: &Environment) -> Library {
    static PARSED: LazyLock<[Module; 2]> =
        LazyLock::new(|| [parse::library(&(tables() + &BUILT_INS.concat())), parse::library(ABSENT)]);
    let mut processor = Scope::default();
    for (name, intrinsic) in INTRINSICS {
        processor.insert(name, Binding::Intrinsic(intrinsic));
    }
    processor.insert("$heap", Binding::Variable(Variable::Register(machine::HEAP)));
    processor.insert("$stack", Binding::Variable(Variable::Register(machine::STACK)));
    for (number, register) in KEPT_REGISTERS.enumerate() {
        processor.insert(&format!("$kept{number}"), Binding::Variable(Variable::Register(register as u16)));
    }
    let [built_ins, absent] = &*PARSED;
    let modules = [(built_ins, false), (absent, true), (&constants(environment), false)];
    let library = bind::library(tree, &modules, processor);
    let find = |name: &str| library.scope.global(name).expect("the library has it");
    tree.helpers = Helpers {
        shift_left: find("$shiftLeft"),
        shift_right: find("$shiftRight"),
        power: find("pow"),
        array: find("array"),
    };
    tree.schedule = find("$schedule");
    library
}

/// Adds the frame loop, which sees the effect's entries as `$render` and `$beforeRender`.
pub fn add_frame_loop(tree: &mut Tree, library: &Library, entries: &Entries) {
    static PARSED: LazyLock<Module> = LazyLock::new(|| parse::library(FRAME_LOOP));
    let mut scope = library.scope.clone();
    let before_render = entries.before_render.or(scope.global("$nothing")).expect("the library has it");
    scope.insert("$beforeRender", Binding::of_global(before_render));
    scope.insert("$render", Binding::of_global(entries.render));
    bind::library(tree, &[(&PARSED, false)], scope);
}
