//! Warnings for sets that are valid but probably not what was meant.

use super::{Pattern, is_dead_end};
use crate::designs::sequencer::isa::{FOREVER, Instruction, Opcode, SHORT_STRING};
use crate::designs::sequencer::strings::Strings;
use crate::support::diagnostic::Diagnostic;
use std::ops::Range;

/// The depth of counted loops that the instruction set promises.
const MAX_LOOP_DEPTH: usize = 4;

/// Adds warnings to the pattern's report.
pub fn lint(pattern: &mut Pattern, strings: &Strings) {
    let words = pattern.words.clone();
    let live = words.iter().position(|&word| is_dead_end(word)).map_or(words.len(), |last| last + 1);
    let program: Vec<Instruction> = words[..live].iter().map(|&word| Instruction::decode(word)).collect();
    let mut warn = |index: usize, message: String, help: &str| {
        pattern.report.push(pattern.about(index, Diagnostic::warning(message).help(help)));
    };
    // An unreachable Finish gets no warning: it is customary after an endless loop, and an upload needs it.
    if let Some(first) = (live..words.len()).find(|&index| Opcode::of(words[index]) != Opcode::Finish) {
        let cause = if Opcode::of(words[live - 1]) == Opcode::Finish {
            "the set has finished"
        } else {
            "the loop before it never ends"
        };
        warn(first, format!("this is unreachable: {cause}"), "move it further up, or remove it");
    }
    for (index, &instruction) in program.iter().enumerate() {
        if let Some(address) = address(instruction).filter(|&address| address >= strings.leds) {
            let read = if strings.leds <= SHORT_STRING && !matches!(instruction, Instruction::Pen { .. }) {
                address % SHORT_STRING
            } else {
                address
            };
            let help =
                format!("it wraps round to LED {}; if the string is longer, say so with --leds", read % strings.leds);
            warn(
                index,
                format!("LED {address} is past the end of the string, whose last is {}", strings.leds - 1),
                &help,
            );
        }
        match instruction {
            _ if Opcode::of(words[index]) == strings.shape.unused_opcode() => {
                let message =
                    format!("{:?} does nothing on the {}", strings.shape.unused_opcode(), strings.shape.name());
                warn(index, message, "the ring has Sweep, and the star has Points");
            }
            Instruction::Reset => {
                warn(index, "opcode C does nothing in a set, and resets the device in an upload".into(), "remove it")
            }
            Instruction::Fill { count, .. } if overruns(&program[..index], count, strings.leds) => {
                warn(
                    index,
                    format!("this range runs past the end of the string, whose last LED is {}", strings.leds - 1),
                    "it wraps round to LED 0",
                );
            }
            Instruction::Hold if !program[index..].contains(&Instruction::Show) && !repeats_show(&program, index) => {
                warn(index, "nothing after this Hold is ever shown".into(), "add a `show`");
            }
            Instruction::Loop { count, .. } => {
                if lacks_delay(&program[body(&program, index)], count == FOREVER) {
                    warn(index, "this loop has no delay, so it runs too fast to see".into(), "put a `wait` in it");
                }
                if count != FOREVER && depth(&program, index) == MAX_LOOP_DEPTH + 1 {
                    let message = format!("counted loops are nested more than {MAX_LOOP_DEPTH} deep here");
                    warn(index, message, "Glowgate runs them, but the instruction set promises only 4 levels");
                }
            }
            _ => {}
        }
    }
}

fn address(instruction: Instruction) -> Option<usize> {
    match instruction {
        Instruction::SetLed { address, .. }
        | Instruction::Pen { address }
        | Instruction::FromPalette { address, anywhere: false, .. } => Some(address.into()),
        _ => None,
    }
}

fn overruns(before: &[Instruction], count: u8, leds: usize) -> bool {
    let first =
        before.last().filter(|last| matches!(last, Instruction::Pen { .. })).and_then(|&pen| address(pen)).unwrap_or(0);
    first < leds && first + usize::from(count) > leds
}

/// The words that the Loop at `index` repeats; empty for any other word.
fn body(program: &[Instruction], index: usize) -> Range<usize> {
    match program[index] {
        Instruction::Loop { back, .. } => index.saturating_sub(back.into())..index,
        _ => index..index,
    }
}

/// Whether a loop leads from the word at `index` back to a Show.
fn repeats_show(program: &[Instruction], index: usize) -> bool {
    (index..program.len()).any(|later| program[body(program, later)].contains(&Instruction::Show))
}

/// How many loops the one at `index` is inside, itself included.
fn depth(program: &[Instruction], index: usize) -> usize {
    let is_counted = |later: usize| !matches!(program[later], Instruction::Loop { count: FOREVER, .. });
    1 + (index + 1..program.len()).filter(|&later| is_counted(later) && body(program, later).contains(&index)).count()
}

/// A counted loop that moves along the string as it writes is drawing one picture, and needs no delay.
fn lacks_delay(body: &[Instruction], is_endless: bool) -> bool {
    use Instruction::*;
    let waits = body.iter().any(|word| matches!(word, Delay { .. }));
    let writes = body.iter().any(|word| matches!(word, SetLed { .. } | FromPalette { .. } | Fill { .. }));
    let moves = body.iter().any(|word| matches!(word, Chase { .. } | FromPalette { anywhere: true, .. }));
    !waits && (is_endless || (writes && !moves))
}
