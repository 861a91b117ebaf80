//! Assembles loops and waits, which may be longer than one word can count.

use super::Assembler;
use crate::designs::sequencer::isa::{self, FOREVER, Instruction};
use crate::designs::sequencer::pattern::MAX_COUNTED;
use crate::designs::sequencer::pattern::glow::scope::{Evaluated, fail};
use crate::designs::sequencer::pattern::glow::syntax::{Block, Expression};
use crate::support::diagnostic::Span;

/// The most passes of one counted Loop.
const MAX_PASSES: u32 = FOREVER as u32;
const TICK_MS: f64 = isa::DELAY_UNIT_US as f64 / 1e3;

impl<'a> Assembler<'a> {
    pub(super) fn repeat(&mut self, count: Option<&Expression>, body: &'a Block) -> Evaluated<()> {
        let start = self.pattern.words.len();
        let count = count.map(|count| self.scope.integer(count, "a repeat's count", 0..=1_000_000)).transpose();
        self.loops += 1;
        self.block(body);
        self.loops -= 1;
        match count? {
            None => self.close_loop(start, FOREVER),
            Some(count) => self.repeat_words(start, count),
        }
        Ok(())
    }

    fn close_loop(&mut self, start: usize, count: u8) {
        self.emit(Instruction::Loop { count, back: (self.pattern.words.len() - start) as u8 });
    }

    /// Makes the words from `start` on run `times` times.
    fn repeat_words(&mut self, start: usize, times: u32) {
        if times == 0 {
            self.pattern.words.truncate(start);
            self.pattern.spans.truncate(start);
        } else if times <= MAX_PASSES || self.pattern.words.len() >= MAX_COUNTED {
            self.close_loop(start, (times - 1) as u8);
        } else {
            // Loops in loops, which need a second copy of the body only if the count has no small factor.
            let inner = (2..=MAX_PASSES).rev().find(|&inner| times.is_multiple_of(inner)).unwrap_or(MAX_PASSES);
            let body: Vec<(u32, Option<Span>)> =
                self.pattern.words.iter().copied().zip(self.pattern.spans.clone()).skip(start).collect();
            self.close_loop(start, inner as u8 - 1);
            if times / inner > 1 {
                self.repeat_words(start, times / inner);
            }
            if !times.is_multiple_of(inner) {
                let start = self.pattern.words.len();
                body.into_iter().for_each(|(word, span)| self.pattern.push(word, span));
                self.repeat_words(start, times % inner);
            }
        }
    }

    pub(super) fn wait(&mut self, time: &Expression) -> Evaluated<()> {
        let asked = self.scope.milliseconds(time)?;
        if asked > 24.0 * 3600e3 {
            return fail(time, "a wait cannot be longer than 24 hours", "use `timer` for a daily schedule");
        }
        // A count of 0 would mean a random wait.
        let ticks = if asked == 0.0 { 0 } else { ((asked / TICK_MS).round() as u32).max(1) };
        let given = f64::from(ticks) * TICK_MS;
        if (given - asked).abs() > 0.1 * asked {
            self.warn(time, format!("{asked:.1} ms is rounded to {given:.1} ms"), "waits come in steps of 5.12 ms");
        }
        let longest = isa::AMOUNT.max();
        if ticks >= longest {
            let start = self.pattern.words.len();
            self.emit(Instruction::Delay { count: longest as u8 });
            if ticks / longest > 1 {
                self.repeat_words(start, ticks / longest);
            }
        }
        if !ticks.is_multiple_of(longest) {
            self.emit(Instruction::Delay { count: (ticks % longest) as u8 });
        }
        Ok(())
    }
}
