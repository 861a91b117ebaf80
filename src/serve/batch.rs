//! Requests that have come while the board was busy, and which of their commands need not be sent.

use super::Refusal;
use super::state::State;
use crate::designs::Command;
use crate::settings::control::ControlValue;
use std::sync::mpsc::SyncSender;

pub struct Request {
    pub commands: Vec<Command>,
    pub reply: SyncSender<Result<State, Refusal>>,
}

/// A quantity that a command sets outright, so that its earlier value leaves no trace.
#[derive(PartialEq)]
enum Setting<'a> {
    Level,
    Control(&'a str),
}

fn setting(command: &Command) -> Option<Setting<'_>> {
    match command {
        Command::Level(_) => Some(Setting::Level),
        // A trigger counts each time.
        Command::Control(_, ControlValue::Numbers(values)) if values.is_empty() => None,
        Command::Control(name, _) => Some(Setting::Control(name)),
        _ => None,
    }
}

/// Whether one of the commands that follow sets the same thing, before any could depend on it. So a slider that is dragged faster
/// than the board takes commands builds no queue.
pub fn is_superseded<'a>(command: &Command, later: impl Iterator<Item = &'a Command>) -> bool {
    setting(command).is_some_and(|own| later.map_while(setting).any(|other| other == own))
}

#[test]
fn only_a_setting_that_is_made_again_with_nothing_but_settings_between_is_left_out() {
    let control =
        |name: &str, values: &[f64]| Command::Control(name.to_owned(), ControlValue::Numbers(values.to_vec()));
    let commands = [
        (Command::Level(10.0), true),
        (control("speed", &[0.1]), false),
        (control("size", &[0.1]), false),
        (Command::Level(20.0), false),
        (Command::Next, false),
        (control("speed", &[0.2]), true),
        (control("speed", &[0.3]), false),
        (control("flash", &[]), false),
        (control("flash", &[]), false),
        (Command::Level(30.0), false),
        (Command::LevelStep(1.0), false),
        (Command::LevelStep(1.0), false),
    ];
    for (place, (command, wanted)) in commands.iter().enumerate() {
        assert_eq!(is_superseded(command, commands[place + 1..].iter().map(|(later, _)| later)), *wanted, "{place}");
    }
}
