//! The code that goes with every effect.
//!
//! | Part | Copies | Holds |
//! | --- | --- | --- |
//! | `device/` | One for a show | The clock, the flash, drafts, dissolves, the playlist and the frame loop |
//! | `built_ins/` | One for each layer | What effects call, with variables of its own |
//! | `layer.js` | One for each layer | The loop over its LEDs |
//!
//! It is written in the effects' own language, with three additions: the [`intrinsics`], default arguments, and a
//! [`Directive`](super::syntax::Directive) as a function's first statement.

mod constants;
mod intrinsics;

pub use constants::raw;

use super::bind::scope::{Binding, Scope};
use super::bind::{self, Library};
use super::entries::Entries;
use super::syntax::{GlobalId, Helpers, Module, Tree};
use super::{Environment, Layer, parse};
use std::sync::LazyLock;

const PALETTES: &str = include_str!("built_ins/palettes.js");

/// Parses some texts as one module, once.
macro_rules! parsed {
    ($($text:expr),*) => { LazyLock::new(|| parse::library(&[$($text),*].concat())) };
}

static MATHS: LazyLock<Module> = parsed!(include_str!("built_ins/maths.js"), include_str!("built_ins/arrays.js"));
static NOISE: LazyLock<Module> = parsed!(include_str!("built_ins/noise.js"));
static LIGHTS: LazyLock<Module> =
    parsed!(PALETTES, include_str!("built_ins/time.js"), include_str!("built_ins/lights.js"));
static ABSENT: LazyLock<Module> = parsed!(include_str!("built_ins/absent.js"));
static LAYER: LazyLock<Module> = parsed!(include_str!("layer.js"));
static DEVICE: LazyLock<Module> = parsed!(
    &constants::fixed(),
    include_str!("device/clock.js"),
    include_str!("device/flash.js"),
    include_str!("device/map.js"),
    include_str!("device/drafts.js"),
    include_str!("device/gain.js"),
    include_str!("device/dissolve.js"),
    include_str!("device/playlist.js"),
    include_str!("device/timer.js"),
    include_str!("device/remember.js")
);
static FRAME_LOOP: LazyLock<Module> = parsed!(include_str!("device/frame_loop.js"));
static CHOOSER: LazyLock<Module> = parsed!(include_str!("device/chooser.js"));

/// Each built-in palette's name, and a few words on it.
pub fn palettes() -> impl Iterator<Item = (&'static str, &'static str)> {
    let lines = PALETTES.lines();
    lines.clone().skip(1).zip(lines).filter_map(|(line, before)| {
        Some((line.strip_prefix("var ")?.split_once("Palette")?.0, before.strip_prefix("// ")?))
    })
}

fn find(scope: &Scope, name: &str) -> GlobalId {
    scope.global(name).expect("the library has it")
}

/// Adds what all the layers of a show share.
pub fn add_device(tree: &mut Tree, environment: &Environment, layers: &[Layer]) -> Scope {
    let constants = parse::library(&constants::of_show(environment, layers));
    let scope =
        bind::library(tree, &[(&MATHS, false), (&DEVICE, false), (&constants, false)], intrinsics::scope()).scope;
    tree.helpers = Helpers {
        shift_left: find(&scope, "$shiftLeft"),
        shift_right: find(&scope, "$shiftRight"),
        power: find(&scope, "pow"),
        array: find(&scope, "array"),
    };
    scope
}

/// Adds a copy of the built-ins. Even those with no variables are copied: whether a call is inlined depends on how many
/// there are, and that can change the last bit of a quotient.
pub fn add_built_ins(
    tree: &mut Tree,
    device: &Scope,
    environment: &Environment,
    layer: &Layer,
    is_on_black: bool,
) -> Library {
    let constants = parse::library(&constants::of_layer(environment, layer, is_on_black));
    let modules = [(&*MATHS, false), (&*NOISE, false), (&*LIGHTS, false), (&*ABSENT, true), (&constants, false)];
    bind::library(tree, &modules, device.clone())
}

/// The two ways to paint an effect.
pub struct Painters {
    alone: GlobalId,
    as_layer: GlobalId,
}

/// Adds the loop over an effect's LEDs, which sees its entries as `$render` and `$beforeRender`.
pub fn add_painters(tree: &mut Tree, library: &Library, entries: &Entries) -> Painters {
    let mut scope = library.scope.clone();
    let before_render = entries.before_render.unwrap_or_else(|| find(&scope, "$nothing"));
    scope.insert("$beforeRender", Binding::of_global(before_render));
    scope.insert("$render", Binding::of_global(entries.render));
    let scope = bind::library(tree, &[(&LAYER, false)], scope).scope;
    Painters { alone: find(&scope, "$paintEffect"), as_layer: find(&scope, "$paintLayer") }
}

/// `layers` has the lowest first.
pub fn add_frame_loop(tree: &mut Tree, mut device: Scope, layers: &[Painters]) {
    device.insert("$paintAlone", Binding::of_global(layers[0].alone));
    let mut calls = String::new();
    for (number, layer) in layers.iter().enumerate() {
        device.insert(&format!("$layer{number}"), Binding::of_global(layer.as_layer));
        calls += &format!("$layer{number}(delta); ");
    }
    let all = parse::library(&format!("function $paintLayers(delta) {{ \"inline\"; {calls}}}"));
    let scope = bind::library(tree, &[(&FRAME_LOOP, false), (&all, false)], device).scope;
    tree.schedule = Some(find(&scope, "$schedule"));
}

/// `addresses` are those of the shows.
pub fn add_chooser(tree: &mut Tree, device: Scope, addresses: &[usize], first_show: usize) {
    let constants = parse::library(&constants::of_chooser(addresses, first_show));
    bind::library(tree, &[(&NOISE, false), (&CHOOSER, false), (&constants, false)], device);
}
