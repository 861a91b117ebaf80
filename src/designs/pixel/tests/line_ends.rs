//! A checkout with CRLF builds that into the program, where it must make no difference.

use super::support::*;
use crate::board::pins::defaults;
use crate::designs::pixel::compiler::controls;
use crate::designs::pixel::show::effects::BUILT_IN;
use crate::support::files::with_unix_line_ends;

fn with_crlf(text: &str) -> String {
    with_unix_line_ends(text).replace('\n', "\r\n")
}

#[test]
fn the_built_in_effects_give_the_same_words_and_controls() {
    let made = |text: &str| {
        let names: Vec<String> = controls(text).into_iter().map(|control| control.name).collect();
        (compiled(text).unwrap().executable.words, names)
    };
    for (name, text) in BUILT_IN.iter().step_by(6) {
        assert_eq!(made(&with_crlf(text)), made(text), "{name}");
    }
}

#[test]
fn the_default_pins_are_the_same() {
    let pins = |text: &str| -> Vec<_> { defaults(text).into_iter().map(|pin| (pin.port, pin.bit, pin.pad)).collect() };
    let constraints = hardware("pixel", "show = { text = 'a' }").constraints();
    assert!(!pins(constraints).is_empty() && pins(&with_crlf(constraints)) == pins(constraints));
}
