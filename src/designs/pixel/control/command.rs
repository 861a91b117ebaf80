//! Commands in words, and the messages that they become.

use super::calendar::Calendar;
use crate::designs::Command;
use crate::designs::pixel::compiler::Compiled;
use crate::designs::pixel::isa::{MessageKind, fixed};
use crate::designs::pixel::protocol::{ANY_LAYER, control_message, long_message, short_message};
use crate::designs::pixel::show::controls::hsv;
use crate::designs::pixel::show::playlist::is_same_name;
use crate::settings::control::{ControlValue, parse_setting};
use crate::sim::parts::ds3231::{date_at, time_registers};
use crate::support::diagnostic::Diagnostic;
use std::collections::BTreeSet;

const WORDS: [&str; 10] = ["on", "off", "toggle", "next", "previous", "show", "level", "control", "text", "time"];
const ALL_HELP: &str = "the commands are on, off, toggle, next, previous, `show NAME`, `level 40`, `control NAME=VALUE`, `text WORDS` and time";
pub const FULL_LEVEL: f64 = 100.0;

/// `shows` are the names of the project's.
pub fn parse(text: &str, shows: &[String]) -> Result<Command, Diagnostic> {
    let (word, rest) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
    let (word, rest) = (word.to_lowercase(), rest.trim());
    let alone = |command: Command| match rest {
        "" => Ok(command),
        _ => Err(Diagnostic::error(format!("`{word}` takes nothing after it"))
            .help(format!("give each command by itself, as in \"{word}\", \"level 40\""))),
    };
    match word.as_str() {
        "on" => alone(Command::On),
        "off" => alone(Command::Off),
        "toggle" => alone(Command::Toggle),
        "next" => alone(Command::Next),
        "previous" => alone(Command::Previous),
        "time" => alone(Command::Time(None)),
        "show" => show(rest, shows).map(|show| Command::Show(show as u8)),
        "level" => level(rest),
        "control" => match parse_setting(rest) {
            Ok((_, ControlValue::Numbers(numbers))) if ![0, 1, 3].contains(&numbers.len()) => {
                Err("give one number, or three".to_owned())
            }
            parsed => parsed.map(|(name, value)| Command::Control(name, value)),
        }
        .map_err(|help| Diagnostic::error(format!("`{}` does not set a control", text.trim())).help(help)),
        "text" if rest.is_empty() => {
            Err(Diagnostic::error("`text` needs some words").help("write it as \"text Hello\""))
        }
        "text" => Ok(Command::Text(rest.to_owned())),
        _ => {
            let error = Diagnostic::error(format!("unknown command `{}`", text.trim()));
            Err(match word.as_str() {
                _ if shows.iter().any(|name| is_same_name(name, text)) => {
                    error.help(format!("write \"show {}\"", text.trim()))
                }
                "brightness" | "dim" => error.help("the dimmer is `level`, from 1 to 100, as in \"level 40\""),
                _ => error.suggest(&word, WORDS, ALL_HELP),
            })
        }
    }
}

/// A name comes before a number.
fn show(given: &str, shows: &[String]) -> Result<usize, Diagnostic> {
    let named = |name: &str| shows.iter().position(|own| is_same_name(own, name));
    let found = named(given).or_else(|| named(given.trim_matches(['"', '\''])));
    found.or_else(|| given.parse().ok().filter(|&number| number < shows.len())).ok_or_else(|| {
        let help = format!(
            "its shows are {}; or give a number, from 0 to {}",
            shows.join(", "),
            shows.len().saturating_sub(1)
        );
        match given {
            "" => Diagnostic::error("`show` needs a show's name").help(help),
            _ => Diagnostic::error(format!("this project has no show `{given}`")).suggest(
                given,
                shows.iter().map(String::as_str),
                help,
            ),
        }
    })
}

fn level(given: &str) -> Result<Command, Diagnostic> {
    let (number, is_step) =
        (given.trim_end_matches('%').replace(' ', "").parse::<f64>(), given.starts_with(['+', '-']));
    let help = match number {
        Ok(step) if is_step && step.abs() <= FULL_LEVEL => return Ok(Command::LevelStep(step)),
        Ok(level) if !is_step && (1.0..=FULL_LEVEL).contains(&level) => return Ok(Command::Level(level)),
        Ok(0.0) => "the lowest level is 1; for no light, the command is `off`",
        _ => "give a number from 1 to 100, as in \"level 40\", or a step such as \"level +10\"",
    };
    Err(Diagnostic::error(format!("`{given}` is not a level")).help(help))
}

/// Fails if the command is for a control that none of these shows has, or that takes other values.
pub fn check_control<'a>(
    command: &Command,
    shows: impl Iterator<Item = &'a Compiled> + Clone,
) -> Result<(), Diagnostic> {
    let Command::Control(name, value) = command else { return Ok(()) };
    let values = match value {
        ControlValue::Numbers(numbers) => &numbers[..],
        ControlValue::Color(rgb) => rgb,
    };
    if shows.clone().any(|show| show.check_control(name, values).is_ok()) {
        return Ok(());
    }
    if let Some(unsuited) = shows.clone().find(|show| show.has_control(name)) {
        return unsuited.check_control(name, values);
    }
    let error = Diagnostic::error(match shows.clone().count() {
        1 => format!("the show has no control `{name}`"),
        _ => format!("no show has a control `{name}`"),
    });
    let names: BTreeSet<String> = shows.flat_map(Compiled::control_names).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let help = if names.is_empty() {
        "there are no controls at all".to_owned()
    } else {
        format!("choose from {}", names.join(", "))
    };
    Err(error.suggest(name, names.iter().copied(), help))
}

/// What the runtime is given for a command, in a message or in a rule. `None` for those that it does not do itself.
pub fn message(command: &Command, calendar: &Calendar) -> Option<Vec<u8>> {
    let fraction = |level: f64| [fixed(level / FULL_LEVEL) as u32];
    Some(match command {
        Command::Show(show) => short_message(MessageKind::Show, *show),
        Command::Next => short_message(MessageKind::Next, 0),
        Command::Previous => short_message(MessageKind::Previous, 0),
        Command::On => short_message(MessageKind::On, 0),
        Command::Off => short_message(MessageKind::Off, 0),
        Command::Toggle => short_message(MessageKind::Toggle, 0),
        Command::Level(level) => long_message(MessageKind::Level, &fraction(*level)),
        Command::LevelStep(step) => long_message(MessageKind::LevelStep, &fraction(*step)),
        Command::Control(name, ControlValue::Numbers(numbers)) => control_message(name, ANY_LAYER, numbers),
        Command::Control(name, ControlValue::Color(rgb)) => {
            control_message(name, ANY_LAYER, &[*rgb, hsv(*rgb)].concat())
        }
        Command::Time(local) => {
            let clock = calendar.clock_at(*local);
            [&long_message(MessageKind::Time, &[clock as u32])[..], &time_registers(date_at(clock))].concat()
        }
        Command::Brightness(_) | Command::Text(_) => return None,
    })
}
