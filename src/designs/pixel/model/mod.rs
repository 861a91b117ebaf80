//! `pixel` in plain Rust, written apart from its logic. It runs the same words, and counts the same cycles.

pub mod board;
mod dimmer;
mod events;
mod flash;
mod inbox;
mod led_power;
pub mod machine;
mod output;
pub mod painter;
pub mod player;
pub mod ports;
mod recorder;
mod sensors;

use crate::board::spec::FlashLayout;
use crate::designs::pixel::compiler::ir::machine::HEAP;
use crate::designs::pixel::compiler::runtime::{Automation, Runtime};
use crate::designs::pixel::compiler::{Environment, Executable, compile_runtime};
use crate::designs::pixel::isa::{HaltReason, MEMORY_WORDS, WATCHDOG_CYCLES};
use crate::designs::pixel::layout::Lights;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::format::map_data;
use crate::sim::stimulus::Stimulus;
use crate::sim::trace::FrameSink;
use anyhow::Result;
use board::Board;
use machine::{Machine, Stop};

pub fn play(design: &Pixel, stimulus: &Stimulus, sink: FrameSink) -> Result<()> {
    play_on(&mut Board::new(design, design.records(), stimulus), &design.lights, stimulus.end_us, sink)
}

pub fn play_on(board: &mut Board, lights: &Lights, end_us: u64, sink: FrameSink) -> Result<()> {
    let longest = lights.longest_wire();
    let mut picture = vec![lights.coding().black(); lights.strings.len() * longest];
    while let Some(shown_us) = board.next_refresh(end_us, &mut ()) {
        let leds = lights.wire_places().zip(board.player.leds());
        leds.for_each(|((string, position), &led)| picture[string * longest + position] = led);
        if shown_us <= end_us {
            sink(shown_us, &picture)?;
        }
    }
    Ok(())
}

/// A [`UsedWords`](crate::designs::pixel::show::builder::UsedWords). Arrays that are made in a loop or a function, and the stack,
/// take their words only as the code runs.
pub fn used_words(show: &Executable, environment: &Environment, lights: &Lights, flash: FlashLayout) -> Option<usize> {
    const FOR_LACK_OF_WORDS: [HaltReason; 2] = [HaltReason::OutOfMemory, HaltReason::TooDeep];
    let lacks_words = |reason: u16| FOR_LACK_OF_WORDS.iter().any(|&own| own as u16 == reason);
    if !FOR_LACK_OF_WORDS.into_iter().any(|reason| show.may_halt(reason)) {
        return Some(show.fixed_words);
    }
    let mut machine = Machine::new(lights.count());
    if lights.inputs.microphone.is_some() {
        machine = machine.with_microphone();
    }
    if environment.runtime == Runtime::Resident {
        let runtime = compile_runtime(environment, &Automation::default());
        machine.load_runtime(&runtime.words, runtime.code_words());
    }
    (machine.ports.flash.layout, machine.ports.flash.data) = (flash, map_data(&lights.map).into());
    machine.load(&show.words, show.code_words(), 0);
    let has_failed =
        matches!(machine.run(WATCHDOG_CYCLES.into(), &mut ()), Stop::Halted(reason) if lacks_words(reason));
    (!has_failed).then(|| machine.register(HEAP) as usize % MEMORY_WORDS)
}
