//! The code that goes with every effect.
//!
//! | Part | Copies | Holds |
//! | --- | --- | --- |
//! | `sound/` | One for the device | The sound program, which stays in the memory from show to show |
//! | `runtime/` | One for the device | Commands, the level, rules and the time of day, which stay there too; and the chooser |
//! | `device/` | One for a show | Its clock, the flash, composites, dissolves and the frame loop |
//! | `built_ins/` | One for each layer | What effects call, with variables of its own |
//! | `layer.js` | One for each layer | The loop over its LEDs |
//!
//! It is written in the effects' own language, with three additions: the [`intrinsics`], default arguments, and a
//! [`Directive`](super::syntax::Directive) as a function's first statement.

mod constants;
mod intrinsics;
mod live;
mod runtime;
mod sensing;

pub use constants::raw;
pub use intrinsics::kept_register;
pub use live::{LiveControls, layer_id};
pub use sensing::Input;

use super::bind::scope::{Binding, Scope};
use super::bind::{self, Library};
use super::entries::Entries;
use super::runtime::{Automation, Runtime};
use super::syntax::{GlobalId, Helpers, Module, Tree};
use super::{Environment, Layer, parse};
use crate::designs::pixel::layout::inputs::Listening;
use crate::led::palette::Palette;
use sensing::Sensing;
use std::collections::VecDeque;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

const PALETTES: &str = include_str!("built_ins/palettes.js");
/// The built-ins through which an effect takes a show's palette.
pub const PAINTING_NAMES: [&str; 4] = ["paint", "paintHsv", "paintRgb", "paintColor"];
/// Enough for a show of eight layers.
const KEPT_MODULES: usize = 64;

/// Parses some texts as one module, once.
macro_rules! parsed {
    ($($text:expr),*) => { LazyLock::new(|| parse::library(&[$($text),*].concat())) };
}

macro_rules! sensing {
    ($file:literal) => {
        LazyLock::new(|| Sensing::new(parse::library(include_str!($file))))
    };
}

static MATHS: LazyLock<Module> = parsed!(include_str!("built_ins/maths.js"), include_str!("built_ins/arrays.js"));
static NOISE: LazyLock<Module> = parsed!(include_str!("built_ins/noise.js"));
static LIGHTS: LazyLock<Module> = parsed!(
    PALETTES,
    include_str!("built_ins/time.js"),
    include_str!("built_ins/clock.js"),
    include_str!("built_ins/lights.js"),
    include_str!("built_ins/painting.js")
);
static SOUND_RESULTS: LazyLock<Module> = parsed!(include_str!("sound/results.js"));
static SPECTRUM: LazyLock<Sensing> = sensing!("built_ins/spectrum.js");
static BEAT: LazyLock<Sensing> = sensing!("built_ins/beat.js");
static SOUND: LazyLock<Sensing> = sensing!("built_ins/sound.js");
static MOTION: LazyLock<Sensing> = sensing!("built_ins/motion.js");
static PINS: LazyLock<Sensing> = sensing!("built_ins/pins.js");
static UNSUPPORTED: LazyLock<Module> = parsed!(include_str!("built_ins/unsupported.js"));
static LAYER: LazyLock<Module> = parsed!(include_str!("layer.js"));
static DEVICE: LazyLock<Module> = parsed!(
    &constants::fixed(),
    include_str!("device/clock.js"),
    include_str!("device/flash.js"),
    include_str!("device/map.js"),
    include_str!("device/composite.js"),
    include_str!("device/paint.js"),
    include_str!("device/gain.js"),
    include_str!("device/dissolve.js"),
    include_str!("device/playlist.js"),
    include_str!("device/detents.js"),
    include_str!("device/listen.js")
);
static FRAME_LOOP: LazyLock<Module> = parsed!(include_str!("device/knob.js"), include_str!("device/frame_loop.js"));
static SOUND_PROGRAM: LazyLock<Module> = parsed!(
    &constants::fixed(),
    include_str!("sound/results.js"),
    include_str!("sound/gain.js"),
    include_str!("sound/fft.js"),
    include_str!("sound/room.js"),
    include_str!("sound/spectrum.js"),
    include_str!("sound/levels.js"),
    include_str!("sound/onsets.js"),
    include_str!("sound/tempo.js"),
    include_str!("sound/octave.js"),
    include_str!("sound/beat.js"),
    include_str!("sound/main.js")
);
static RUNTIME: LazyLock<Module> = parsed!(
    &runtime::fixed(),
    include_str!("runtime/state.js"),
    include_str!("runtime/flash.js"),
    include_str!("runtime/level.js"),
    include_str!("runtime/commands.js"),
    include_str!("runtime/messages.js"),
    include_str!("runtime/status.js"),
    include_str!("runtime/controls.js"),
    include_str!("runtime/time.js"),
    include_str!("runtime/rtc.js"),
    include_str!("runtime/rules.js"),
    include_str!("runtime/timed_rules.js"),
    include_str!("runtime/events.js"),
    include_str!("runtime/knob.js"),
    include_str!("runtime/timer.js"),
    include_str!("runtime/remember.js"),
    include_str!("runtime/serve.js")
);
static RESIDENT: LazyLock<Module> = parsed!(include_str!("runtime/resident.js"));
static CHOOSER: LazyLock<Module> = parsed!(include_str!("runtime/chooser.js"));

/// Parses a text that was made for one show. The latest are kept, as the next keystroke in the studio makes the same.
fn generated(text: &str) -> Arc<Module> {
    static LATEST: Mutex<VecDeque<(String, Arc<Module>)>> = Mutex::new(VecDeque::new());
    let latest = || LATEST.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, module)) = latest().iter().find(|(own, _)| own == text) {
        return Arc::clone(module);
    }
    let (module, mut latest) = (Arc::new(parse::library(text)), latest());
    latest.push_front((text.to_owned(), Arc::clone(&module)));
    latest.truncate(KEPT_MODULES);
    module
}

/// Each built-in palette's name, a few words on it, and its stops.
pub fn palettes() -> impl Iterator<Item = (&'static str, &'static str, Palette)> {
    let lines = PALETTES.lines();
    lines.clone().skip(1).zip(lines).filter_map(|(line, before)| {
        let (name, numbers) = line.strip_prefix("var ")?.split_once("Palette = ")?;
        let numbers: Vec<f64> = serde_json::from_str(numbers).ok()?;
        let stops = numbers.as_chunks().0.iter().map(|&[place, red, green, blue]| (place, [red, green, blue]));
        Some((name, before.strip_prefix("// ")?, Palette::Stops(stops.collect())))
    })
}

/// The input that a built-in reads, if it reads one that a device can have.
pub fn input_of(name: &str) -> Option<Input> {
    let parts = [
        (&SPECTRUM, Input::Microphone),
        (&BEAT, Input::Microphone),
        (&SOUND, Input::Microphone),
        (&MOTION, Input::Accelerometer),
        (&PINS, Input::Pins),
    ];
    parts.into_iter().find(|(part, _)| part.names().contains(&name)).map(|(_, input)| input)
}

/// The built-ins that make an effect follow the sound.
pub fn listening_names() -> Vec<&'static str> {
    [SPECTRUM.names(), BEAT.names()].concat()
}

fn find(scope: &Scope, name: &str) -> GlobalId {
    scope.global(name).expect("the library has it")
}

/// Adds what all the layers of a show share.
pub fn add_device(tree: &mut Tree, environment: &Environment, layers: &[Layer]) -> Scope {
    let constants = generated(&constants::of_show(environment, layers));
    add_with_maths(tree, &DEVICE, &constants)
}

pub fn add_sound_program(tree: &mut Tree, listening: &Listening, cycles_per_ms: u32) {
    add_with_maths(tree, &SOUND_PROGRAM, &generated(&sensing::of_sound_program(listening, cycles_per_ms)));
}

fn add_with_maths(tree: &mut Tree, module: &Module, constants: &Module) -> Scope {
    let scope = bind::library(tree, &[(&MATHS, false), (module, false), (constants, false)], intrinsics::scope()).scope;
    tree.helpers = Helpers {
        shift_left: find(&scope, "$shiftLeft"),
        shift_right: find(&scope, "$shiftRight"),
        power: find(&scope, "pow"),
        array: find(&scope, "array"),
        paint_span: scope.global("$paintSpan"),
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
    effect: &Module,
    is_on_black: bool,
) -> Library {
    let inputs = &environment.inputs;
    let sensed = sensing::of_layer(inputs, effect, &SPECTRUM);
    let constants = constants::of_layer(environment, layer, is_on_black) + "\n" + &sensed;
    let constants = generated(&constants);
    let modules = [
        (&*MATHS, false),
        (&*NOISE, false),
        (&*LIGHTS, false),
        (&*SOUND_RESULTS, false),
        SPECTRUM.module(inputs.microphone.is_some()),
        BEAT.module(inputs.microphone.is_some()),
        SOUND.module(inputs.microphone.is_some()),
        MOTION.module(inputs.accelerometer.is_some()),
        PINS.module(!inputs.gpio.is_empty()),
        (&*UNSUPPORTED, true),
        (&constants, false),
    ];
    bind::library(tree, &modules, device.clone())
}

/// What the frame loop calls of a layer.
pub struct LayerEntries {
    /// The two ways to paint it.
    alone: GlobalId,
    as_layer: GlobalId,
    live: LiveControls,
}

/// Adds the loop over an effect's LEDs, which sees its entries as `$render` and `$beforeRender`.
pub fn add_painters(tree: &mut Tree, library: &Library, entries: &Entries, live: LiveControls) -> LayerEntries {
    let mut scope = library.scope.clone();
    let before_render = entries.before_render.unwrap_or_else(|| find(&scope, "$nothing"));
    scope.insert("$beforeRender", Binding::of_global(before_render));
    scope.insert("$render", Binding::of_global(entries.render));
    let scope = bind::library(tree, &[(&LAYER, false)], scope).scope;
    LayerEntries { alone: find(&scope, "$paintEffect"), as_layer: find(&scope, "$paintLayer"), live }
}

/// Gives the scope in which a layer's `$setControl` and `$turnSlider` are.
fn add_live_controls(tree: &mut Tree, live: &LiveControls) -> Scope {
    let mut scope = Scope::default();
    for (number, control) in live.by_message.iter().enumerate() {
        scope.insert(&format!("$control{number}"), Binding::of_global(control.global));
    }
    live.by_knob.iter().for_each(|(slider, _)| scope.insert("$slider", Binding::of_global(slider.global)));
    bind::library(tree, &[(&generated(&live::of_layer(live)), false)], scope).scope
}

/// `layers` has the lowest first.
pub fn add_frame_loop(tree: &mut Tree, mut device: Scope, environment: &Environment, layers: &[LayerEntries]) {
    device.insert("$paintAlone", Binding::of_global(layers[0].alone));
    // A show that has no runtime of its own never calls this.
    let mut own = |entry: &str| find(&add_runtime(tree, device.clone(), environment, &Automation::default()), entry);
    let serve = match environment.runtime {
        Runtime::Resident => find(&device, "$nothing"),
        Runtime::Own => own("$serve"),
        Runtime::Lean => own("$serveLean"),
    };
    device.insert("$serve", Binding::of_global(serve));
    let mut calls = String::new();
    for (number, layer) in layers.iter().enumerate() {
        let controls = add_live_controls(tree, &layer.live);
        for name in ["$setControl", "$turnSlider"] {
            device.insert(&format!("{name}{number}"), Binding::of_global(find(&controls, name)));
        }
        device.insert(&format!("$layer{number}"), Binding::of_global(layer.as_layer));
        calls += &format!("$layer{number}(delta); ");
    }
    let live = live::of_show(environment, &layers.iter().map(|layer| &layer.live).collect::<Vec<&LiveControls>>());
    let all = generated(&format!("function $paintLayers(delta) {{ \"inline\"; {calls}}}\n{live}"));
    let scope = bind::library(tree, &[(&FRAME_LOOP, false), (&all, false)], device).scope;
    tree.parameters = Some(find(&scope, "$schedule"));
}

fn add_runtime(tree: &mut Tree, device: Scope, environment: &Environment, automation: &Automation) -> Scope {
    let constants = generated(&runtime::of_project(environment, automation));
    bind::library(tree, &[(&RUNTIME, false), (&constants, false)], device).scope
}

/// The scope of a program that has no layers.
fn add_device_and_runtime(tree: &mut Tree, environment: &Environment, automation: &Automation) -> Scope {
    let device = add_device(tree, environment, &[]);
    add_runtime(tree, device, environment, automation)
}

pub fn add_resident_runtime(tree: &mut Tree, environment: &Environment, automation: &Automation) {
    let scope = add_device_and_runtime(tree, environment, automation);
    bind::library(tree, &[(&RESIDENT, false)], scope);
}

pub fn add_chooser(
    tree: &mut Tree,
    environment: &Environment,
    automation: &Automation,
    show_count: usize,
    first_show: usize,
) {
    let scope = add_device_and_runtime(tree, environment, automation);
    let constants = generated(&constants::of_chooser(show_count, first_show));
    let scope = bind::library(tree, &[(&NOISE, false), (&CHOOSER, false), (&constants, false)], scope).scope;
    tree.parameters = Some(find(&scope, "$PLAYLIST"));
}
