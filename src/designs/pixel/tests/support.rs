//! What the tests of `pixel` share.

pub use crate::tests::support::*;

use crate::designs::Hardware;
use crate::designs::pixel::compiler::{Compiled, Environment, compile};
use crate::designs::pixel::isa::{Fixed, WATCHDOG_CYCLES};
use crate::designs::pixel::model::machine::{Machine, Stop};
use crate::designs::pixel::settings::Pixel;
use crate::support::diagnostic::{Report, Source};

pub fn source(text: &str) -> Source {
    Source { name: "a.js".into(), text: text.into() }
}

pub fn environment(leds: usize) -> Environment {
    Environment { leds, fps: 100, cycles_per_ms: 24_000, ..Environment::default() }
}

pub fn compiled(text: &str) -> Result<Compiled, Report> {
    compile(source(text), &environment(8), None)
}

/// A project whose shows are these effects.
pub fn playing(settings: &str, effects: &[&str]) -> Hardware {
    let mut hardware = hardware("pixel", &format!("show = {{ effect = 'rainbow' }}; {settings}"));
    let design: &mut Pixel = design_mut(&mut hardware);
    design.shows = effects.iter().map(|text| design.compile(source(text), Vec::new()).unwrap()).collect();
    hardware
}

/// The 32 bits of an expression of `index` for each LED of the first frame, after some `setup`.
pub fn values(setup: &str, expression: &str, environment: &Environment) -> Vec<Fixed> {
    let text = format!(
        "{setup}\nexport function render(index) {{ var all = {expression}; rgb(all & 0.99998, (all >> 16) & 0.99998, 0) }}"
    );
    let executable = compile(source(&text), environment, None).unwrap_or_else(|report| panic!("{report}")).executable;
    let mut machine = Machine::new(&executable.words, executable.code_words(), environment.leds);
    assert_eq!(machine.run(WATCHDOG_CYCLES.into(), &mut ()), Stop::FrameDone, "{text}");
    machine.frame.iter().map(|&[low, high, _]| Fixed::from(low) | Fixed::from(high) << 16).collect()
}

pub fn real(number: Fixed) -> f64 {
    f64::from(number) / 65536.0
}
