//! From the texts of a show's effects to the words of the processor's memory.
//!
//! | Stage | Makes |
//! | --- | --- |
//! | [`parse`] | A [`syntax`] tree of each effect, and of the [`library`] |
//! | [`bind`] | One tree of them all, with every name bound. No later stage looks at spelling. |
//! | [`usage`], [`lints`] | What can run, and the warnings that follow from that |
//! | [`reach`] | What the frames, or a loop, can change |
//! | [`front_end`] | All of that, for each layer alone and then for the show |
//! | [`lower`] | The [`ir`]: instructions on any number of registers, with constants folded and calls inlined |
//! | [`optimize`] | Quicker IR |
//! | [`backend`] | Registers, machine instructions and addresses |
//! | [`generate`] | Those three, in turn |

mod backend;
pub mod bind;
mod control_kind;
mod controls;
mod coverage;
mod entries;
mod front_end;
mod generate;
pub mod ir;
mod layer;
pub mod library;
mod lints;
mod lower;
mod optimize;
mod outline;
pub mod parse;
mod reach;
pub mod runtime;
pub mod syntax;
mod usage;

pub use backend::{Executable, Space};
pub use control_kind::ControlKind;
pub use controls::{Control, controls, is_same_control, message_key};
pub use layer::{Layer, is_plain};
pub use library::{PAINTING_NAMES, layer_id, listening_names, palettes, raw};

use crate::designs::pixel::layout::inputs::{Inputs, Listening};
use crate::designs::pixel::layout::map::ScanOrder;
use crate::led::power::Power;
use crate::support::diagnostic::{Diagnostic, Report, Span};
use front_end::Checked;
use generate::Generator;
use runtime::{Automation, Runtime};
use std::sync::{Mutex, PoisonError};
use syntax::Tree;

/// The passes go down the tree by recursion, and inlining multiplies its depth.
const STACK_BYTES: usize = 256 << 20;

/// The words at the top of the memory that a dissolve leaves to the stack.
const STACK_WORDS: usize = 256;

/// Other names that `disasm --pass` takes.
const PASS_ALIASES: [(&str, &str); 4] =
    [("numbered", "dce"), ("hoisted", "matrix"), ("tidied", "peephole"), ("scheduled", "placement")];

/// The passes whose result can be printed, in the order that they run.
pub fn pass_names() -> Vec<&'static str> {
    ["tree", "lowered"].into_iter().chain(optimize::PASSES.map(|(name, _)| name)).collect()
}

/// The one of [`pass_names`] that this is, or is an alias of.
pub fn pass_named(given: &str) -> Option<&'static str> {
    let name = PASS_ALIASES.iter().find(|(alias, _)| *alias == given).map_or(given, |(_, name)| name);
    pass_names().into_iter().find(|known| *known == name)
}

/// What a show is compiled for.
#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub struct Environment {
    pub leds: usize,
    /// Of the map: 2, 3, or 0 for none.
    pub dimensions: usize,
    pub scan_order: ScanOrder,
    /// These stay black, whatever is painted on them.
    pub dark_leds: Vec<usize>,
    /// Of the map, in the flash.
    pub map_address: usize,
    pub fps: u32,
    pub cycles_per_ms: u32,
    /// In 256ths.
    pub white_balance: [u16; 3],
    /// Out of 255.
    pub brightness: u8,
    /// What the current limit allows a frame, in steps of a byte.
    pub budget: u64,
    /// The least scale that gives any light, in 65536ths.
    pub least_scale: u16,
    pub power: Option<Power>,
    /// The LEDs take 16 bits a colour.
    pub sends_words: bool,
    pub sequencing: Sequencing,
    pub runtime: Runtime,
    pub inputs: Inputs,
    /// From a frame being whole until the LEDs have it.
    pub sending_cycles: u64,
    /// What messages can name the show by.
    pub show_hash: Option<u32>,
    /// Messages can set every control, and not only those that have a value.
    pub opens_all_controls: bool,
    /// What the clock reads at the start.
    pub start_ms: u64,
    /// Divides by a constant as by any other number, to the last bit.
    pub exact_division: bool,
    /// Does not schedule the instructions.
    pub keeps_order: bool,
    /// Spends no words on speed, but for modest inlining.
    pub keeps_small: bool,
}

impl Environment {
    /// What a show may use.
    pub fn space(&self) -> Space {
        Space::of_show(self.inputs.microphone.is_some(), self.runtime != Runtime::Resident)
    }

    /// What its code and its arrays may take, and still leave room for the stack and for any dissolve.
    fn words_for_show(&self) -> usize {
        old_picture_address(self) + if self.sequencing.dissolves { 0 } else { self.leds }
    }

    /// Whether a show whose arrays end at this address leaves room for the old picture of a dissolve.
    pub fn can_dissolve(&self, used_words: usize) -> bool {
        !self.sequencing.dissolves || used_words <= old_picture_address(self)
    }
}

/// What the code does for the playlist.
#[derive(Clone, Copy, Debug, Default, PartialEq, Hash)]
pub struct Sequencing {
    pub dissolves: bool,
    pub shuffles: bool,
    /// The log's address in the flash and its length, if choices are remembered.
    pub log: Option<(usize, usize)>,
    /// Off is such a choice too.
    pub remembers_off: bool,
    /// How long the lights are on, and how long off.
    pub timer_ms: Option<(u32, u32)>,
}

#[derive(Clone, Debug)]
pub struct Compiled {
    pub executable: Executable,
    pub runtime: Runtime,
    /// The lowest first.
    pub layers: Vec<CompiledLayer>,
    /// The pass that was asked for.
    pub printed: String,
}

#[derive(Clone, Debug, Default)]
pub struct CompiledLayer {
    /// The effect's text, and its warnings.
    pub report: Report,
    /// Warnings whose spans are in the project file.
    pub in_project: Vec<Diagnostic>,
    /// A warning that applies only if the effect turns out to stand still.
    pub if_still: Option<Diagnostic>,
    /// It plays a text or a clip, so its code is not the user's.
    pub is_generated: bool,
    pub controls: Vec<Control>,
    /// It has the slider that the knob turns.
    pub is_on_knob: bool,
    /// Two of its controls differ only in their capitals, so a message cannot name either.
    pub has_twin_controls: bool,
    /// It names a built-in of an input that the project has.
    pub reads_input: bool,
    /// It listens, and the project has no microphone.
    pub lacks_microphone: bool,
    /// Where its text begins, as the executable's spans count.
    span_offset: usize,
}

impl CompiledLayer {
    /// `span` is the setting's. If no project file has that, the message goes with the effect's own.
    fn push_about_setting(&mut self, diagnostic: Diagnostic, span: &Option<Span>) {
        match span {
            Some(span) => self.in_project.push(diagnostic.at(span.clone())),
            None => self.report.push(diagnostic),
        }
    }
}

impl Compiled {
    pub fn name(&self) -> String {
        self.layers.iter().map(|layer| layer.report.source.name.as_str()).collect::<Vec<&str>>().join(" + ")
    }

    /// What it shows depends on the microphone, the accelerometer, a switch or the knob.
    pub fn follows_inputs(&self) -> bool {
        self.layers.iter().any(|layer| layer.reads_input || layer.is_on_knob)
    }

    /// Fails unless a layer has this control, and that takes such values.
    pub fn check_control(&self, name: &str, values: &[f64]) -> Result<(), Diagnostic> {
        let all: Vec<Control> = self.layers.iter().flat_map(|layer| layer.controls.clone()).collect();
        controls::find(&all, name, values).map(drop)
    }

    pub fn has_control(&self, name: &str) -> bool {
        self.layers.iter().flat_map(|layer| &layer.controls).any(|control| control.is_named(name))
    }

    /// The names of its layers' controls, as a project writes them.
    pub fn control_names(&self) -> impl Iterator<Item = String> {
        self.layers.iter().flat_map(|layer| &layer.controls).map(Control::key)
    }

    /// Of the lowest layer, which is all that a lone effect has.
    pub fn report(&self) -> &Report {
        &self.layers[0].report
    }

    /// The layer that a word of code is for, and the part of its text.
    pub fn origin(&self, address: usize) -> Option<(usize, Span)> {
        let span = self.executable.spans[address].as_ref()?;
        let layer = self.layers.iter().rposition(|layer| layer.span_offset <= span.start)?;
        let offset = self.layers[layer].span_offset;
        Some((layer, span.start - offset..span.end - offset))
    }
}

/// Where a dissolve keeps the old picture, if the arrays leave it room.
fn old_picture_address(environment: &Environment) -> usize {
    environment.space().words.end.saturating_sub(STACK_WORDS + environment.leds)
}

/// `print` is one of [`pass_names`]. An error that belongs in the project file comes in a report that has no source.
pub fn compile(layers: &[Layer], environment: &Environment, print: Option<&str>) -> Result<Compiled, Report> {
    let compile = || {
        let checked = layers.iter().map(|layer| front_end::check(layer, environment));
        let mut checked = checked.collect::<Result<Vec<Checked>, Report>>()?;
        front_end::arrange(&mut checked, layers, environment);
        let mut generator = Generator::new(environment, environment.space(), print);
        let adjustable = front_end::join_adjustable(&checked, layers, environment);
        let generated = match adjustable.and_then(|tree| generator.run(&tree).ok()) {
            Some(executable) => Ok(executable),
            None if layers.len() > 1 => generator.run(&front_end::join(&checked, layers, environment, false)),
            None => generator.run(&checked[0].tree),
        };
        let executable = match generated {
            Ok(executable) => executable,
            Err(_) if layers.len() > 1 => return Err(generator.what_does_not_fit(checked)),
            Err(error) => return Err(with_error(checked.remove(0).compiled.report, error)),
        };
        let mut compiled: Vec<CompiledLayer> = checked.into_iter().map(|checked| checked.compiled).collect();
        if !environment.can_dissolve(executable.fixed_words) {
            let message =
                "this show leaves no memory for the picture before it, so it leaves trails as it dissolves in";
            let help = "use fewer or shorter arrays, or set `transition = \"black\"`";
            compiled[0].push_about_setting(Diagnostic::warning(message).help(help), &layers[0].span);
        }
        Ok(Compiled { executable, runtime: environment.runtime, layers: compiled, printed: generator.printed })
    };
    with_deep_stack(compile).unwrap_or_else(|error| Err(with_error(Report::default(), error)))
}

/// The program that says which show is next. `shows` has each one's address, with its [`show_flags`](runtime::show_flags).
pub fn compile_chooser(
    shows: &[u32],
    first_show: usize,
    content_hash: u32,
    environment: &Environment,
    automation: &Automation,
) -> Executable {
    static LATEST: Latest<(usize, usize, Environment, Automation)> = Latest::new();
    let mut chooser = LATEST.get_or_compile((shows.len(), first_show, environment.clone(), automation.clone()), || {
        let mut tree = Tree::default();
        library::add_chooser(&mut tree, environment, automation, shows.len(), first_show);
        let environment = &Environment { keeps_small: true, ..environment.clone() };
        Generator::new(environment, environment.space(), None).run(&tree).expect("a playlist's addresses fit")
    });
    chooser.set_parameters(&[shows, &[content_hash]].concat());
    chooser
}

/// The resident runtime.
pub fn compile_runtime(environment: &Environment, automation: &Automation) -> Executable {
    static LATEST: Latest<(Environment, Automation)> = Latest::new();
    LATEST.get_or_compile((environment.clone(), automation.clone()), || {
        // Its times take all 32 bits, of which a reciprocal would lose the last.
        let (mut tree, environment) = (Tree::default(), Environment { exact_division: true, ..environment.clone() });
        library::add_resident_runtime(&mut tree, &environment, automation);
        let space = Space::of_runtime(environment.inputs.microphone.is_some());
        Generator::new(&environment, space, None)
            .run_for_size(&tree)
            .expect("the runtime fits, with all that it can do")
    })
}

/// The program that analyses the sound for every show.
pub fn compile_sound_program(listening: Listening, cycles_per_ms: u32) -> Executable {
    static LATEST: Latest<(Listening, u32)> = Latest::new();
    LATEST.get_or_compile((listening, cycles_per_ms), || {
        let (mut tree, environment) = (Tree::default(), Environment { keeps_small: true, ..Environment::default() });
        library::add_sound_program(&mut tree, &listening, cycles_per_ms);
        Generator::new(&environment, Space::SOUND_PROGRAM, None).run(&tree).expect("the sound program fits")
    })
}

/// A cache of one program, with all that it was compiled from. A project asks for the same one many times.
struct Latest<Key>(Mutex<Option<(Key, Executable)>>);

impl<Key: PartialEq> Latest<Key> {
    const fn new() -> Self {
        Latest(Mutex::new(None))
    }

    fn get_or_compile(&self, key: Key, compile: impl FnOnce() -> Executable) -> Executable {
        let mut latest = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        latest.take_if(|(cached, _)| *cached != key);
        latest.get_or_insert_with(|| (key, compile())).1.clone()
    }
}

fn with_error(mut report: Report, error: Diagnostic) -> Report {
    report.push(error);
    report
}

fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Diagnostic> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| Diagnostic::error(format!("cannot start the compiler: {error}")))?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
