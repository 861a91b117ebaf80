//! What is done to a design while it plays.

use super::bench::PRESS_US;
use super::surroundings::Surroundings;
use crate::blocks::button::REARM_US;
use std::ops::RangeInclusive;

/// The same for a long press.
pub const HOLD_US: u64 = 1_200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ButtonId {
    Pattern,
    Brightness,
}

impl ButtonId {
    pub fn port(self) -> &'static str {
        match self {
            ButtonId::Pattern => "button_pattern_n",
            ButtonId::Brightness => "button_brightness_n",
        }
    }
}

#[derive(Clone, Debug)]
pub enum Action {
    Press(ButtonId),
    /// A press that lasts [`HOLD_US`].
    Hold(ButtonId),
    /// Bytes for the serial port.
    Upload(Vec<u8>),
}

impl Action {
    /// The button that it presses, and for how many microseconds.
    pub fn contact(&self) -> Option<(ButtonId, u64)> {
        match *self {
            Action::Press(button) => Some((button, PRESS_US)),
            Action::Hold(button) => Some((button, HOLD_US)),
            Action::Upload(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Event {
    pub at_us: u64,
    pub action: Action,
}

/// A flag of `sim` that belongs to one design.
#[derive(Debug)]
pub struct Flag {
    pub name: &'static str,
    pub help: &'static str,
    /// `None` for a switch.
    pub value: Option<FlagValue>,
    /// Completes "--name is for ...".
    pub meant_for: &'static str,
    /// `preview` takes it too.
    pub in_preview: bool,
}

#[derive(Debug)]
pub struct FlagValue {
    pub name: &'static str,
    /// Gives the numbers in it, or what is wrong.
    pub parse: fn(&str) -> Result<Vec<f64>, String>,
}

/// Reads a flag's number.
pub fn number(text: &str, allowed: RangeInclusive<f64>) -> Result<f64, String> {
    let number = text.trim().parse().ok().filter(|number| allowed.contains(number));
    number.ok_or_else(|| format!("give a number from {} to {}", allowed.start(), allowed.end()))
}

/// The flags that were given, each with its numbers.
#[derive(Clone, Debug, Default)]
pub struct Flags(pub Vec<(&'static Flag, Vec<f64>)>);

impl Flags {
    pub fn numbers(&self, flag: &Flag) -> Option<&[f64]> {
        self.0.iter().find(|(given, _)| given.name == flag.name).map(|(_, numbers)| &numbers[..])
    }

    pub fn number(&self, flag: &Flag) -> Option<f64> {
        self.numbers(flag)?.first().copied()
    }

    pub fn has(&self, flag: &Flag) -> bool {
        self.numbers(flag).is_some()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Stimulus {
    pub end_us: u64,
    pub events: Vec<Event>,
    pub flags: Flags,
    pub surroundings: Surroundings,
}

impl Stimulus {
    /// The events that a design acts on, in order. A press is left out if its button has yet to re-arm.
    pub fn debounced(&self) -> Vec<&Event> {
        let mut events: Vec<&Event> = self.events.iter().collect();
        events.sort_by_key(|event| event.at_us);
        let mut armed_us = [0; 2];
        events.retain(|event| {
            let Some((button, lasts_us)) = event.action.contact() else { return true };
            let armed_us = &mut armed_us[button as usize];
            let is_armed = event.at_us >= *armed_us;
            *armed_us = (event.at_us + lasts_us + REARM_US).max(*armed_us);
            is_armed
        });
        events
    }

    /// What is still to come when the power is cut, with its times from there. The pins keep their levels.
    pub fn after(&self, cut_us: u64) -> Stimulus {
        let mut rest = self.clone();
        let is_to_come = |at_us: &mut u64| at_us.checked_sub(cut_us).map(|later_us| *at_us = later_us).is_some();
        rest.events.retain_mut(|event| is_to_come(&mut event.at_us));
        rest.surroundings.turns.retain_mut(|turn| is_to_come(&mut turn.at_us));
        rest.surroundings.keys.retain_mut(|key| is_to_come(&mut key.at_us));
        rest.surroundings.pins.iter_mut().for_each(|level| level.at_us = level.at_us.saturating_sub(cut_us));
        rest
    }

    /// The times at which a button is noticed.
    pub fn presses_us(&self, button: ButtonId) -> Vec<u64> {
        let is_press = |event: &&Event| event.action.contact().is_some_and(|(pressed, _)| pressed == button);
        self.debounced().into_iter().filter(is_press).map(|event| event.at_us).collect()
    }
}
