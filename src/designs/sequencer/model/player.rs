//! A whole `ring` or `star`: four sets, two buttons, uploads and the timer, over time.

use super::run::{Outcome, Run};
use crate::designs::sequencer::isa::{Instruction, SET_WORDS, SETS};
use crate::designs::sequencer::strings::Strings;
use crate::led::color::Rgb;
use crate::sim::stimulus::ButtonId;

#[derive(Clone, Copy, Debug, Default)]
struct Schedule {
    /// On, off and wait, as last executed.
    hours: (u8, u8, u8),
    dark: bool,
    next_change_us: Option<u64>,
}

#[derive(Clone, Debug)]
pub struct Player {
    strings: Strings,
    sets: [Vec<Instruction>; SETS],
    selected: usize,
    level: u8,
    schedule: Schedule,
    hour_us: u64,
    run: Run,
    /// When the next instruction begins.
    due_us: u64,
    /// When the frame that is on its way out ends.
    frame_ends_us: Option<u64>,
    /// The picture, with that frame already in it.
    picture: Vec<Rgb>,
    /// A start that waits for the frame to end: its time, and whether the set then runs.
    restart: Option<(u64, bool)>,
}

impl Player {
    /// A device at power-up.
    pub fn new(strings: Strings, sets: &[Vec<u32>; SETS], hour_us: u64) -> Player {
        Player {
            strings,
            sets: sets.each_ref().map(|words| decode(words, strings.leds)),
            selected: 0,
            level: 0,
            schedule: Schedule::default(),
            hour_us,
            run: Run::new(strings),
            due_us: 0,
            frame_ends_us: None,
            picture: vec![Rgb::BLACK; strings.count * strings.wired_leds()],
            restart: Some((0, true)),
        }
    }

    /// Every LED after the frame that [`Player::next_frame`] last gave, string by string.
    pub fn picture(&self) -> &[Rgb] {
        &self.picture
    }

    pub fn selected(&self) -> usize {
        self.selected
    }

    pub fn level(&self) -> u8 {
        self.level
    }

    /// Plays on to the end of the next frame and gives its time, or to `until_us` if none ends by then.
    pub fn next_frame(&mut self, until_us: u64) -> Option<u64> {
        loop {
            if let Some(ends_us) = self.frame_ends_us {
                return self.frame_ends_us.take_if(|_| ends_us <= until_us);
            }
            if let Some((at_us, lit)) = self.restart.take() {
                self.run = Run::new(self.strings);
                self.run.pc = if lit { 0 } else { SET_WORDS };
                self.due_us = at_us;
                let outcome = self.run.blackout();
                self.apply(outcome);
                continue;
            }
            let next = self.sets[self.selected].get(self.run.pc).copied();
            let due_us = next.map_or(u64::MAX, |_| self.due_us);
            if let Some(change_us) = self.schedule.next_change_us.filter(|&at_us| at_us <= due_us.min(until_us)) {
                let (on, off, _) = self.schedule.hours;
                self.enter_phase(change_us, !self.schedule.dark, if self.schedule.dark { on } else { off });
                self.start(change_us, !self.schedule.dark);
                continue;
            }
            let instruction = next.filter(|_| due_us <= until_us)?;
            let outcome = self.run.execute(instruction, self.level);
            self.apply(outcome);
            if let Instruction::Timer { on, off, wait } = instruction {
                self.set_timer((on, off, wait));
            }
        }
    }

    /// A press at `now_us`, which must be the time that has been played to.
    pub fn press(&mut self, button: ButtonId, now_us: u64) {
        match button {
            ButtonId::Brightness => self.level = (self.level + 1) % 4,
            ButtonId::Pattern => {
                self.selected = (self.selected + 1) % SETS;
                self.start(now_us, true);
            }
        }
    }

    /// An upload that ends at `now_us`.
    pub fn upload(&mut self, words: &[u32], now_us: u64) {
        self.sets[0] = decode(words, self.strings.leds);
        self.selected = 0;
        self.start(now_us, true);
    }

    fn start(&mut self, at_us: u64, lit: bool) {
        self.restart = Some((at_us.max(self.frame_ends_us.unwrap_or(0)), lit));
    }

    fn apply(&mut self, outcome: Outcome) {
        if let Some(after_us) = outcome.sent_after_us {
            self.run.light(&mut self.picture);
            self.frame_ends_us = Some(self.due_us + after_us);
        }
        self.due_us += outcome.lasts_us;
    }

    fn set_timer(&mut self, hours: (u8, u8, u8)) {
        if hours != self.schedule.hours {
            self.schedule.hours = hours;
            let (on, _, wait) = hours;
            self.enter_phase(self.due_us, wait > 0, if wait > 0 { wait } else { on });
            if wait > 0 {
                self.start(self.due_us, false);
            }
        }
    }

    fn enter_phase(&mut self, at_us: u64, dark: bool, hours: u8) {
        self.schedule.dark = dark;
        self.schedule.next_change_us = if hours == 0 { None } else { Some(at_us + u64::from(hours) * self.hour_us) };
    }
}

fn decode(words: &[u32], leds: usize) -> Vec<Instruction> {
    words.iter().map(|&word| Instruction::decode_for(word, leds)).collect()
}
