//! A checkout with CRLF builds that into the program, where it must make no difference.

use super::support::*;
use crate::board::{BoardSpec, UPDUINO, defaults};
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
    let board = BoardSpec { default_pins: with_crlf(UPDUINO.default_pins).leak(), ..UPDUINO };
    assert_eq!(defaults::of(&board, "pixel-hub75"), defaults::of(&UPDUINO, "pixel-hub75"));
}
