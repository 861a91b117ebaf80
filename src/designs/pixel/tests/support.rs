//! What the tests of `pixel` share.

pub use crate::tests::support::*;

pub use crate::designs::pixel::isa::real;

use crate::board::UPDUINO;
use crate::designs::pixel::compiler::runtime::Runtime;
use crate::designs::pixel::compiler::{Compiled, Environment, Layer, compile};
use crate::designs::pixel::host::rig::PixelRig;
use crate::designs::pixel::isa::MAX_LEDS;
use crate::designs::pixel::isa::{Fixed, WATCHDOG_CYCLES};
use crate::designs::pixel::model::board::Board;
use crate::designs::pixel::model::machine::{Machine, Stop};
use crate::designs::pixel::model::painter::Color;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::format::{SIGNAL_LEVEL, append_check, data_address};
use crate::designs::pixel::show::playlist::PlaylistEntry;
use crate::designs::{Hardware, Upload, Uploader};
use crate::led::chip::LATCH_US;
use crate::led::color::Rgb;
use crate::led::shown::Shown;
use crate::project::simulation::press_buttons;
use crate::sim::decode::strings::StringsDecoder;
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::spi::SpiTarget;
use crate::sim::sound::{REFERENCE_DB, Sound, tone_peak};
use crate::sim::stimulus::{Action, ButtonId, Stimulus};
use crate::sim::surroundings::Surroundings;
use crate::support::diagnostic::{Report, Source};
use std::ops::Range;

pub fn source(text: &str) -> Source {
    Source { name: "a.js".into(), text: text.into() }
}

pub fn layer(text: &str) -> Layer {
    Layer::of(source(text))
}

pub fn environment(leds: usize) -> Environment {
    Environment {
        leds,
        fps: 100,
        cycles_per_ms: 24_000,
        map_address: data_address(UPDUINO.flash),
        white_balance: [256; 3],
        brightness: 255,
        ..Environment::default()
    }
}

pub fn compiled(text: &str) -> Result<Compiled, Report> {
    compile(&[layer(text)], &environment(8), None)
}

/// A project whose shows are these effects.
pub fn playing(settings: &str, effects: &[&str]) -> Hardware {
    let mut hardware = hardware("pixel", &format!("show = {{ effect = 'rainbow' }}; {settings}"));
    let design: &mut Pixel = design_mut(&mut hardware);
    design.shows = effects
        .iter()
        .map(|text| design.builder().compile(source(text), &PlaylistEntry::effect("a.js".as_ref())).unwrap())
        .collect();
    hardware
}

/// A project in a folder of its own, with these files beside it.
pub fn project_with(settings: &str, files: &[(&str, &[u8])]) -> anyhow::Result<Hardware> {
    let folder = tempfile::tempdir()?;
    files.iter().try_for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes))?;
    Ok(project_in(folder.path(), &format!("design = 'pixel'\n{}", settings.replace(';', "\n")))?.hardware)
}

/// The 32 bits of an expression of `index` for each LED of the first frame, after some `setup`.
pub fn values(setup: &str, expression: &str, environment: &Environment) -> Vec<Fixed> {
    values_with_map(setup, expression, environment, Vec::new())
}

/// Puts the 32 bits of `all` in an LED's red and green.
pub const SHOW_ALL: &str = "rgb(all & 0.99998, (all >> 16) & 0.99998, 0)";

/// An effect that shows an expression of `index` so.
pub fn showing(setup: &str, expression: &str) -> Layer {
    layer(&format!("{setup}\nexport function render(index) {{ var all = {expression}; {SHOW_ALL} }}"))
}

pub fn values_with_map(setup: &str, expression: &str, environment: &Environment, map: Vec<u8>) -> Vec<Fixed> {
    frame_of(showing(setup, expression), environment, map).0
}

/// A machine that is about to run a show.
pub fn machine(layers: &[Layer], environment: &Environment, mut map: Vec<u8>) -> Machine {
    // No runtime is loaded.
    let environment = &Environment { runtime: Runtime::Lean, ..environment.clone() };
    let executable = compile(layers, environment, None).unwrap_or_else(|report| panic!("{report}")).executable;
    let mut machine = Machine::new(environment.leds);
    machine.load(&executable.words, executable.code_words(), 0);
    append_check(&mut map, 0);
    machine.ports.flash.data = map.into();
    machine
}

/// What an effect shows with [`SHOW_ALL`] in its first frame, and the cycles until that is done.
pub fn frame_of(layer: Layer, environment: &Environment, map: Vec<u8>) -> (Vec<Fixed>, u64) {
    let mut machine = machine(std::slice::from_ref(&layer), environment, map);
    assert_eq!(machine.run(WATCHDOG_CYCLES.into(), &mut ()), Stop::FrameDone, "{}", layer.source.text);
    let frame = machine.ports.painter.swap().iter().map(|&[low, high, _]| Fixed::from(low) | Fixed::from(high) << 16);
    (frame.collect(), machine.cycle)
}

/// A show's first frames in all their bits, with a tenth of a second from each to the next.
pub fn first_frames(layers: &[Layer], environment: &Environment, map: Vec<u8>, count: u64) -> Vec<Vec<Color>> {
    let mut machine = machine(layers, environment, map);
    let frame = |number: u64| {
        assert_eq!(machine.run(u64::MAX, &mut ()), Stop::FrameDone);
        machine.resume((number * 2_400_000).max(machine.cycle), &mut ());
        machine.ports.painter.swap().to_vec()
    };
    (1..=count).map(frame).collect()
}

pub type Frames = Vec<(u64, Vec<Rgb>)>;

/// It shows the time, the frame's length and each LED's number, and takes longer in some frames.
pub const BUSY: &str = "var t, d, n
export function beforeRender(delta) { t = time(0.0021); d = delta; for (var i = n++ % 3 * 900; i > 0; i--); }
export function render(index) { index % 2 ? hsv(t + index / 7, 0.8, wave(d + index * 0.3)) : rgb(t, sqrt(index) % 1, d % 1) }";
pub const GREEN: &str = "export function render(index) { rgb(0, 1, 0) }";

/// Every refresh at the pins, once that has been found to be the model's, at the model's time.
pub fn refreshes(hardware: &Hardware, stimulus: &Stimulus, on: On) -> Frames {
    let shown = collect(|sink| rig(hardware, stimulus, on).play(stimulus.end_us, sink));
    assert_modelled(hardware, stimulus, &shown);
    shown
}

/// The same, in all that the chip has of bits and of dies.
pub fn exact_refreshes(hardware: &Hardware, stimulus: &Stimulus, on: On) -> Vec<Vec<Shown>> {
    let shown = collect_exactly(|sink| rig(hardware, stimulus, on).play(stimulus.end_us, sink));
    let modelled = collect_exactly(|sink| hardware.design.play_model(hardware.rate(), stimulus, sink));
    assert_alike(&shown, &modelled);
    shown.into_iter().map(|(_, picture)| picture).collect()
}

pub fn assert_first_frame_in_lockstep(hardware: &Hardware) {
    let first_us = modelled(hardware, &lasting(50 * MS))[0].0;
    exact_refreshes(hardware, &lasting(first_us + u64::from(LATCH_US)), On::Lockstep);
}

pub fn assert_modelled(hardware: &Hardware, stimulus: &Stimulus, shown: &Frames) {
    assert_alike(shown, &modelled(hardware, stimulus));
}

fn assert_alike<Led: PartialEq + std::fmt::Debug>(shown: &[(u64, Vec<Led>)], modelled: &[(u64, Vec<Led>)]) {
    assert!(
        !shown.is_empty() && modelled.len().abs_diff(shown.len()) <= 1,
        "{} refreshes, not {}",
        shown.len(),
        modelled.len()
    );
    for (number, ((time_us, picture), (due_us, wanted))) in shown.iter().zip(modelled).enumerate() {
        let wrong = picture.iter().zip(wanted).enumerate().find(|(_, (led, wanted))| led != wanted);
        assert!(
            wrong.is_none() && time_us.abs_diff(*due_us) < 80,
            "refresh {number}: {wrong:?} at {time_us} µs, due at {due_us}"
        );
    }
}

/// A PNG with a pixel of each colour, in one row.
pub fn png_of(colors: &[[u8; 3]]) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    let row = image::RgbImage::from_raw(colors.len() as u32, 1, colors.concat()).unwrap();
    row.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

pub fn lasting(end_us: u64) -> Stimulus {
    Stimulus { end_us, ..Stimulus::default() }
}

/// Presses at some milliseconds.
pub fn pressing(presses: &[(u64, ButtonId)], end_ms: u64) -> Stimulus {
    let events = presses.iter().map(|&(at_ms, button)| at(at_ms * MS, Action::Press(button))).collect();
    Stimulus { events, ..lasting(end_ms * MS) }
}

pub fn modelled(hardware: &Hardware, stimulus: &Stimulus) -> Frames {
    collect(|sink| hardware.design.play_model(hardware.rate(), stimulus, sink))
}

pub fn on_verilog(hardware: &Hardware, end_us: u64) -> Frames {
    refreshes(hardware, &lasting(end_us), On::Verilog)
}

pub fn rig(hardware: &Hardware, stimulus: &Stimulus, on: On) -> PixelRig {
    rig_with(hardware, hardware.flash_model().unwrap(), stimulus, on)
}

pub fn rig_with(hardware: &Hardware, flash: FlashModel, stimulus: &Stimulus, on: On) -> PixelRig {
    let mut bench = bench(hardware, hardware.rate(), on);
    press_buttons(&mut bench, stimulus);
    PixelRig::new(design(hardware), bench, flash, stimulus, true)
}

/// Whether, with this in the flash, one string gets the signal that there is no show and nothing else.
pub fn only_signals(hardware: &Hardware, content: &[u8]) -> bool {
    let (lights, mut bench) = (&design::<Pixel>(hardware).lights, bench(hardware, hardware.rate(), On::Verilog));
    let mut flash = SpiTarget::new(FlashModel::with_content(content), &bench.pins);
    let mut decoder = StringsDecoder::new(lights.chip().unwrap().wire, lights.strings[0].order, 1, MAX_LEDS, true);
    let frames = collect(|sink| decoder.watch(&mut bench, 140 * MS, sink, &mut |bench| flash.observe(bench)));
    let mut signal = vec![Rgb::BLACK; MAX_LEDS];
    signal[0] = Rgb([SIGNAL_LEVEL; 3]);
    frames.len() == 1 && frames[0].1 == signal
}

pub fn flipped(bytes: &[u8], place: usize) -> Vec<u8> {
    bytes.iter().enumerate().map(|(at, byte)| byte ^ u8::from(at == place) << 3).collect()
}

/// Each picture that differs from the one before, with its time.
pub fn changes(mut frames: Frames) -> Frames {
    frames.dedup_by(|later, earlier| later.1 == earlier.1);
    frames
}

pub const FAST: &str = "baud = 2000000; current_limit_ma = 0; fade_seconds = 0";

pub fn sending(sent: &[(u64, &[u8])], end_ms: u64) -> Stimulus {
    let events = sent.iter().map(|&(at_ms, bytes)| at(at_ms * MS, Action::Upload(bytes.to_vec()))).collect();
    Stimulus { events, ..lasting(end_ms * MS) }
}

/// The pictures that differ from the one before, and what the device said.
pub fn played(hardware: &Hardware, stimulus: &Stimulus, on: On) -> (Frames, Vec<u8>) {
    let mut rig = rig(hardware, stimulus, on);
    (changes(collect(|sink| rig.play(stimulus.end_us, sink))), rig.listener.received)
}

pub fn pictures(frames: Frames) -> Vec<Vec<Rgb>> {
    frames.into_iter().map(|(_, picture)| picture).collect()
}

pub fn upload(hardware: &Hardware, text: &str, controls: &[(&str, f64)]) -> Upload {
    let file = tempfile::Builder::new().suffix(".js").tempfile().unwrap();
    std::fs::write(&file, text).unwrap();
    let controls = controls.iter().map(|&(name, value)| (name.to_owned(), vec![value])).collect();
    design::<Pixel>(hardware).upload(file.path(), &controls).unwrap().1
}

/// An effect that puts one of these expressions in each LED, with all its bits.
pub fn measuring(expressions: &[&str]) -> String {
    let cases: String = (0..).zip(expressions).map(|(index, own)| format!("index == {index} ? ({own}) : ")).collect();
    format!("export function render(index) {{ var all = {cases}0; {SHOW_ALL} }}")
}

/// What such an effect gives on the model, in each frame, with the time in seconds at which the LEDs have that.
pub fn measured(hardware: &Hardware, stimulus: &Stimulus) -> Vec<(f64, Vec<f64>)> {
    let design: &Pixel = design(hardware);
    let (mut board, mut frames, mut counted) = (Board::new(design, design.records(), stimulus), Vec::new(), 0);
    while let Some(shown_us) = board.next_refresh(stimulus.end_us, &mut ()) {
        let player = &board.player;
        if std::mem::replace(&mut counted, player.frames) != counted {
            let values = player.frame().iter().map(|&[low, high, _]| real(Fixed::from(low) | Fixed::from(high) << 16));
            frames.push((shown_us as f64 / 1e6, values.collect()));
        }
    }
    frames
}

/// One of those values, in the frames of a stretch of time.
pub fn during(frames: &[(f64, Vec<f64>)], seconds: Range<f64>, place: usize) -> Vec<f64> {
    let values: Vec<f64> =
        frames.iter().filter(|(time, _)| seconds.contains(time)).map(|(_, all)| all[place]).collect();
    assert!(!values.is_empty(), "no frame came in {seconds:?}");
    values
}

pub fn hearing(sound: Sound, seconds: f64) -> Stimulus {
    let surroundings = Surroundings { sound: Some(sound), ..Surroundings::default() };
    Stimulus { surroundings, ..lasting((seconds * 1e6) as u64) }
}

/// Some sounds, one after another, each for so many seconds.
pub fn medley(parts: &[(Sound, f64)]) -> Sound {
    const HZ: u32 = 46_875;
    let samples = parts.iter().flat_map(|(sound, seconds)| {
        let frames = 0..(seconds * f64::from(HZ)) as u64;
        frames.map(|frame| (sound.pressure(frame, HZ.into()) / tone_peak(REFERENCE_DB)) as f32)
    });
    Sound::of_samples(samples.collect(), HZ, REFERENCE_DB)
}
