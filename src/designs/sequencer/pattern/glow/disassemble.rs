//! Writes words as pattern-language text that assembles to exactly the same words.

use super::colors::spelled;
use crate::designs::sequencer::isa::{self, FADE_FLOORS, FADE_TOPS, FOREVER, Instruction};
use crate::designs::sequencer::strings::{Shape, Strings};
use std::ops::Range;

pub fn disassemble(words: &[u32], shape: Shape) -> String {
    let brightness = commonest_brightness(words);
    let mut writer = Writer { words, brightness, text: format!("design {}\n", shape.name()), depth: 0 };
    if brightness != u8::MAX {
        writer.line(&format!("brightness {brightness}  // out of 255"));
    }
    writer.line("");
    writer.block(0..words.len());
    writer.text
}

fn commonest_brightness(words: &[u32]) -> u8 {
    use Instruction::*;
    let mut uses = [0_usize; 256];
    for &word in words {
        if let SetLed { brightness, .. }
        | FromPalette { brightness, .. }
        | Fill { brightness, .. }
        | Sweep { brightness, .. } = Instruction::decode(word)
        {
            uses[usize::from(brightness)] += 1;
        }
    }
    (0..=u8::MAX).max_by_key(|&brightness| uses[usize::from(brightness)]).unwrap_or(u8::MAX)
}

struct Writer<'a> {
    words: &'a [u32],
    brightness: u8,
    text: String,
    depth: usize,
}

impl Writer<'_> {
    fn line(&mut self, line: &str) {
        self.text += &format!("{}{line}\n", "    ".repeat(self.depth));
    }

    /// The instruction at `index`, if its word has no unused bit set.
    fn canonical(&self, index: usize) -> Option<Instruction> {
        Some(Instruction::decode(self.words[index])).filter(|instruction| instruction.encode() == self.words[index])
    }

    /// The loops directly inside `range`, first to last. Where two overlap, the later is the block.
    fn loops(&self, range: &Range<usize>) -> Vec<(Range<usize>, u8)> {
        let (mut loops, mut end) = (Vec::new(), range.end);
        while end > range.start {
            end -= 1;
            if let Some(Instruction::Loop { count, back }) = self.canonical(end)
                && let Some(start) = end.checked_sub(back.into()).filter(|&start| start >= range.start)
            {
                loops.insert(0, (start..end, count));
                end = start;
            }
        }
        loops
    }

    fn block(&mut self, range: Range<usize>) {
        let mut next = range.start;
        for (body, count) in self.loops(&range) {
            self.straight(next..body.start);
            next = body.end + 1;
            self.line(&if count == FOREVER { "forever {".to_owned() } else { format!("repeat {} {{", count + 1) });
            self.depth += 1;
            self.block(body);
            self.depth -= 1;
            self.line("}");
        }
        self.straight(next..range.end);
    }

    /// Words with no block among them.
    fn straight(&mut self, mut range: Range<usize>) {
        while let Some(index) = range.next() {
            let (word, instruction) = (self.words[index], Instruction::decode(self.words[index]));
            let following = range.clone().next().and_then(|next| self.canonical(next));
            let line = match (self.canonical(index), following) {
                (
                    Some(Instruction::Pen { address }),
                    Some(Instruction::Fill { count: count @ 2.., brightness, color }),
                ) if address.checked_add(count - 1).is_some() => {
                    range.next();
                    format!("led {address}..{} {}{}", address + (count - 1), spelled(color), self.at(brightness))
                }
                _ => match self.statement(instruction) {
                    (statement, true) if self.canonical(index).is_some() => statement,
                    (meaning, _) => format!("word {word:08X}  // {meaning}"),
                },
            };
            self.line(&line);
        }
    }

    fn at(&self, brightness: u8) -> String {
        if brightness == self.brightness { String::new() } else { format!(" at {brightness}") }
    }

    /// What an instruction does, and whether that text assembles to just this instruction.
    fn statement(&self, instruction: Instruction) -> (String, bool) {
        use Instruction::*;
        let exact = |text: String| (text, true);
        match instruction {
            Blackout => exact("blackout".into()),
            Finish => exact("finish".into()),
            Hold => exact("hold".into()),
            Show => exact("show".into()),
            Reset => ("does nothing here; in an upload it resets the device".into(), false),
            Delay { count: 0 } => exact("wait random".into()),
            Delay { count } => exact(format!("wait {}ms", (u64::from(count) * isa::DELAY_UNIT_US + 500) / 1000)),
            SetLed { address, brightness, color } => {
                exact(format!("led {address} {}{}", spelled(color), self.at(brightness)))
            }
            Fill { count: 0, brightness, color } => exact(format!("led all {}{}", spelled(color), self.at(brightness))),
            Fill { count, brightness, color } => {
                exact(format!("led next {count} {}{}", spelled(color), self.at(brightness)))
            }
            Pen { address } => exact(format!("pen {address}")),
            FromPalette { anywhere, address, brightness, no_repeat, new } => {
                let place = if anywhere { "anywhere".to_owned() } else { address.to_string() };
                let paint = if !new {
                    "current"
                } else if no_repeat {
                    "different"
                } else {
                    "random"
                };
                (
                    format!("led {place} {paint}{}", self.at(brightness)),
                    (new || !no_repeat) && (!anywhere || address == 0),
                )
            }
            Chase { zero: true, size, up } => ("chase reset".into(), size == 0 && !up),
            Chase { size, up, .. } => exact(format!(
                "chase {}{}",
                if up { "up" } else { "down" },
                if size == 0 { String::new() } else { format!(" {size}") }
            )),
            Sweep { extra, brightness } => exact(format!("sweep {}{}", extra + 1, self.at(brightness))),
            Fade { on: false, floor, top, speed } => ("fade off".into(), (floor, top, speed) == (0, 0, 0)),
            Fade { floor, top, speed, .. } => exact(format!(
                "fade from {} to {} step {}",
                FADE_FLOORS[usize::from(floor)],
                FADE_TOPS[usize::from(top)],
                1 << speed
            )),
            Rainbow { on } => exact(if on { "rainbow" } else { "rainbow off" }.into()),
            SetPalette { entry, color } => exact(format!("palette {entry} {}", spelled(color))),
            Loop { count: FOREVER, back } => (format!("go back {back} words, for ever"), false),
            Loop { count, back } => (format!("go back {back} words, {count} times"), false),
            Points { spread, mask } => points(spread, mask),
            Timer { on, off, wait } => {
                let parts = [("on", on), ("off", off), ("after", wait)].into_iter().filter(|&(_, hours)| hours > 0);
                exact(parts.fold("timer".to_owned(), |text, (keyword, hours)| format!("{text} {keyword} {hours}h")))
            }
        }
    }
}

/// As on the standard star. The mask's spare bits are all set by `only`, and all clear by `except`.
fn points(spread: bool, mask: u16) -> (String, bool) {
    let count = Strings::standard(Shape::Star).count;
    let (spare, only) = (u32::from(mask >> count), mask >> count != 0);
    let named = (0..count).filter(|point| (mask >> (count - 1 - point) & 1 == 0) == only);
    let named: Vec<String> = named.map(|point| point.to_string()).collect();
    let choice = match (only, named.is_empty()) {
        (false, true) => "all".to_owned(),
        (true, true) => "none".to_owned(),
        (false, false) => format!("except {}", named.join(", ")),
        (true, false) => format!("only {}", named.join(", ")),
    };
    (
        format!("points {choice}{}", if spread { " spread" } else { "" }),
        spare == 0 || spare == isa::POINTS_MASK.max() >> count,
    )
}
