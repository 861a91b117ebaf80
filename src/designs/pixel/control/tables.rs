//! Packs the rules and the calendar, as [`runtime`](crate::designs::pixel::compiler::runtime) lays them out.

use super::Rules;
use super::calendar::Sun;
use super::command::message;
use super::rule::{Rule, Step, Trigger};
use super::when::{Days, TimeOfDay};
use crate::board::clock::TARGET_HZ;
use crate::designs::Command;
use crate::designs::pixel::compiler::runtime::*;
use crate::designs::pixel::isa::{MessageKind, SLOW_TICK_CYCLES};
use crate::designs::pixel::layout::inputs::{Inputs, MAX_GPIO_PINS};
use crate::designs::pixel::protocol::short_message;
use crate::designs::pixel::show::playback::PowerOn;
use crate::designs::pixel::show::playlist::Playlist;
use crate::settings::control::ControlValue;
use crate::sim::stimulus::ButtonId;

type RuleWords = [u32; RULE_WORDS];

/// The tables of one project.
pub struct Tables<'a> {
    pub rules: &'a Rules,
    pub playlist: &'a Playlist,
    pub inputs: &'a Inputs,
    /// Where they begin in the flash.
    pub address: usize,
}

/// Bytes that know their addresses.
struct Packer {
    start: usize,
    bytes: Vec<u8>,
}

impl Packer {
    /// Gives the address of the first.
    fn put(&mut self, words: impl IntoIterator<Item = u32>) -> usize {
        let address = self.start + self.bytes.len();
        self.bytes.extend(words.into_iter().flat_map(u32::to_be_bytes));
        address
    }

    /// Each command comes with its [`skips`].
    fn put_commands(&mut self, commands: impl IntoIterator<Item = (u32, Vec<u8>)>) -> u32 {
        let address = self.put([]);
        for (skipped, mut message) in commands {
            self.put([skipped | skips::IS_COMMAND.put(true)]);
            message.resize(4 * COMMAND_WORDS, 0);
            self.bytes.extend(message);
        }
        self.put([0]);
        address as u32
    }
}

fn time_word(time: TimeOfDay) -> u32 {
    time_of_day::SECONDS.put(time.seconds as u32) | time_of_day::ANCHOR.put(time.sun.map_or(0, |sun| sun as u8))
}

fn days_word(days: Days) -> u32 {
    days::WEEKDAYS.put(days.weekdays) | days::FIRST_DATE.put(days.dates[0]) | days::DATE_COUNT.put(days.date_count())
}

/// The event of a contact, and its mask. With no variant, both match.
fn contact_event(contact: usize, variant: Option<bool>) -> [u32; 2] {
    let of = |contact: u32, variant: bool| {
        event::IS_CONTACT.put(true) | event::CONTACT.put(contact) | event::VARIANT.put(variant)
    };
    [of(contact as u32, variant == Some(true)), of(u32::MAX, variant.is_some())]
}

fn button_event(button: ButtonId, is_held: bool) -> [u32; 2] {
    contact_event(MAX_GPIO_PINS + button as usize, Some(is_held))
}

fn rule_words([trigger, mask]: [u32; 2], commands: u32) -> RuleWords {
    let mut words = [0; RULE_WORDS];
    words[RuleWord::Trigger as usize] = trigger;
    words[RuleWord::Mask as usize] = mask;
    words[RuleWord::Commands as usize] = commands;
    words
}

impl Tables<'_> {
    /// `stays_ms` are the shows' lengths, which make no difference to the tables' size or to their places.
    pub fn pack(&self, stays_ms: &[Option<u32>]) -> (Automation, Vec<u8>) {
        let (Rules { calendar, rules, .. }, playlist) = (self.rules, self.playlist);
        let mut packer = Packer { start: self.address, bytes: Vec::new() };
        let changes = calendar.changes().into_iter().flat_map(|(from, offset)| [from as u32, offset as u32]);
        let zone_table = calendar.zone.as_ref().map(|_| packer.put(changes.chain([i32::MAX as u32])));
        let sun_word = |day: i64, sun: Sun| {
            calendar.sun(day, sun).map_or_else(|stand_in| 2 * stand_in + 1, |time| 2 * time) as u32
        };
        let sun_words = (0..LEAP_CYCLE_DAYS as i64).flat_map(|day| [Sun::Rise, Sun::Set].map(|sun| sun_word(day, sun)));
        let sun_table = rules.iter().any(Rule::names_sun).then(|| packer.put(sun_words));

        let (timed, others): (Vec<&Rule>, Vec<&Rule>) = rules.iter().partition(|rule| rule.is_timed());
        let [timed_words, mut event_words] = [&timed, &others]
            .map(|rules| rules.iter().map(|rule| self.rule(rule, &mut packer)).collect::<Vec<RuleWords>>());
        event_words.extend(self.usual_presses(&mut packer));
        let has_held_rule =
            |button: ButtonId| rules.iter().any(|rule| rule.trigger == Trigger::Button { button, is_held: true });
        let automation = Automation {
            zone_table,
            sun_table,
            show_table: self.show_table(stays_ms, &mut packer),
            timed_rules: (packer.put(timed_words.concat()), timed_words.len()),
            event_rules: (packer.put(event_words.concat()), event_words.len()),
            has_for: rules.iter().any(|rule| rule.for_ms.is_some()),
            has_between: rules.iter().any(|rule| rule.between.is_some()),
            has_narrowed_events: others.iter().any(|rule| rule.needs_clock()),
            held_buttons: [ButtonId::Pattern, ButtonId::Brightness].map(has_held_rule),
            first_listed: playlist.first_listed().unwrap_or(0),
            starts_off: !playlist.is_replaced && playlist.playback.power_on == PowerOn::Off
                || playlist.first_listed().is_none(),
        };
        (automation, packer.bytes)
    }

    fn commands(&self, steps: &[Step], packer: &mut Packer) -> u32 {
        packer.put_commands(steps.iter().map(|Step { command, .. }| {
            let is_level_step = matches!(command, Command::LevelStep(_));
            let is_trigger = matches!(command, Command::Control(_, ControlValue::Numbers(values)) if values.is_empty());
            let is_relative =
                is_level_step || is_trigger || matches!(command, Command::Toggle | Command::Next | Command::Previous);
            let skipped = skips::WHEN_LATE.put(is_relative) | skips::WHEN_REPEATED.put(!is_level_step);
            (skipped, message(command, &self.rules.calendar).expect("a rule has only commands that the runtime does"))
        }))
    }

    fn rule(&self, rule: &Rule, packer: &mut Packer) -> RuleWords {
        let trigger = match rule.trigger {
            Trigger::At(time) => [time_word(time), 0],
            Trigger::Pin { pin, goes_high } => {
                let contact = self.inputs.gpio.iter().position(|&listed| listed == pin).unwrap_or(0);
                contact_event(contact, goes_high.map(|is_high| !is_high))
            }
            Trigger::Button { button, is_held } => button_event(button, is_held),
            Trigger::Key { command, address } => [
                event::COMMAND.put(command) | event::ADDRESS.put(address.unwrap_or(0)),
                event::IS_CONTACT.put(true)
                    | event::COMMAND.put(u8::MAX)
                    | event::ADDRESS.put(address.map_or(0, |_| u16::MAX)),
            ],
        };
        let mut words = rule_words(trigger, self.commands(&rule.steps, packer));
        if rule.needs_clock() {
            words[RuleWord::Days as usize] = days_word(rule.days);
        }
        if let Some(hours) = rule.between {
            words[RuleWord::From as usize] = time_word(hours.from);
            words[RuleWord::Until as usize] =
                time_word(hours.until) | time_of_day::CROSSES_MIDNIGHT.put(hours.crosses_midnight());
        }
        let cycles = u64::from(rule.for_ms.unwrap_or(0)) * (TARGET_HZ as u64 / 1000);
        words[RuleWord::For as usize] = cycles.div_ceil(SLOW_TICK_CYCLES) as u32;
        words
    }

    /// The logic leaves a button that has a rule alone. So these do what it usually does, whenever no rule of the project's fires.
    fn usual_presses(&self, packer: &mut Packer) -> Vec<RuleWords> {
        let usual = [
            (ButtonId::Pattern, false, MessageKind::Next),
            (ButtonId::Brightness, false, MessageKind::Dim),
            (ButtonId::Brightness, true, MessageKind::Off),
        ];
        let needed = usual.into_iter().filter(|&(button, ..)| self.inputs.button_has_rule[button as usize]);
        let rule = |(button, is_held, kind): (ButtonId, bool, MessageKind)| {
            let trigger = button_event(button, is_held).map(|word| word | event::IS_UNHANDLED.put(true));
            rule_words(trigger, packer.put_commands([(0, short_message(kind, 0))]))
        };
        needed.map(rule).collect()
    }

    /// Only shows that have a `then`, or that end and are out of the playlist, need one.
    fn show_table(&self, stays_ms: &[Option<u32>], packer: &mut Packer) -> Option<usize> {
        let shows = || self.playlist.shows.iter().zip(&self.rules.thens);
        shows().find(|(show, _)| show.then.is_some() || !show.is_listed && show.stay_ms.is_some())?;
        let entries: Vec<[u32; 2]> = shows()
            .zip(stays_ms)
            .map(|((show, then), stay_ms)| {
                let seconds =
                    stay_ms.filter(|_| show.then.is_some() || !show.is_listed).map_or(0, |ms| ms.div_ceil(1000));
                [self.commands(then, packer), seconds]
            })
            .collect();
        Some(packer.put(entries.concat()))
    }
}
