//! What is wrong with rules that can be read: what they name is not there, or they cannot do what is meant.

use super::Rules;
use super::calendar::zone_example;
use super::command::check_control;
use super::rule::{Rule, Step, Trigger};
use crate::board::ports::Pinout;
use crate::designs::Command;
use crate::designs::pixel::compiler::runtime::DAY_SECONDS;
use crate::designs::pixel::layout::inputs::Inputs;
use crate::designs::pixel::show::Show;
use crate::designs::pixel::show::playback::PowerOn;
use crate::designs::pixel::show::playlist::Playlist;
use crate::settings::Settings;
use crate::support::diagnostic::Diagnostic;
use std::ops::Range;

/// From 2026, in 28 years, every date falls on every day of the week.
const ALL_CALENDARS: Range<i64> = 26 * 365 * DAY_SECONDS..55 * 365 * DAY_SECONDS;
/// No zone's noon is further than this many hours from the sun's.
const MAX_HOURS_FROM_SUN: f64 = 3.5;

pub struct Linter<'a> {
    pub rules: &'a Rules,
    pub playlist: &'a Playlist,
    pub shows: &'a [Show],
    pub inputs: &'a Inputs,
    pub pinout: &'a Pinout,
}

impl Linter<'_> {
    pub fn report(&self, settings: &mut Settings) {
        for rule in &self.rules.rules {
            let faults =
                self.never_fires(rule).into_iter().chain(self.idle_for(rule)).map(|fault| fault.at(rule.span.clone()));
            faults.chain(self.missing_controls(&rule.steps, None)).for_each(|fault| settings.report.push(fault));
        }
        for (show, steps) in self.rules.thens.iter().enumerate() {
            self.missing_controls(steps, Some(show)).into_iter().for_each(|error| settings.report.push(error));
        }
        self.report_clock(settings);
    }

    /// A control is looked for in the show that is sure to be playing, or else in all.
    fn missing_controls(&self, steps: &[Step], mut playing: Option<usize>) -> Vec<Diagnostic> {
        let check = |step: &Step| {
            match step.command {
                Command::Show(show) => playing = Some(show.into()),
                Command::Next | Command::Previous => playing = None,
                _ => {}
            }
            let shows = playing.map_or(self.shows, |show| &self.shows[show..=show]);
            Some(check_control(&step.command, shows.iter().map(|show| &show.program)).err()?.at(step.span.clone()))
        };
        steps.iter().filter_map(check).collect()
    }

    fn never_fires(&self, rule: &Rule) -> Option<Diagnostic> {
        let never = |reason: &str| Diagnostic::warning(format!("this rule can never fire, as {reason}"));
        match rule.trigger {
            Trigger::At(_) if rule.firings(ALL_CALENDARS, &self.rules.calendar).next().is_none() => {
                Some(match rule.between {
                    Some(_) => {
                        never("its time is never within its `between`").help("remove `between`, or give other hours")
                    }
                    None => never("on its dates the sun does not rise or set there")
                        .help("give it a time on the clock, or other dates"),
                })
            }
            Trigger::Button { button, .. } if !self.pinout.has(button.port()) => {
                Some(never("that button has no pin").help(format!("under [pins], give `{}` one", button.port())))
            }
            Trigger::Pin { pin, .. } if !self.inputs.gpio.contains(&pin) => Some(
                Diagnostic::error(format!("the pin file has no `gpio` on pin {pin}"))
                    .help(format!("add a line such as `set_io gpio[0] {pin}` to it")),
            ),
            _ => None,
        }
    }

    /// A rule that is meant to light the lights for a while, in a project where nothing switches them off.
    fn idle_for(&self, rule: &Rule) -> Option<Diagnostic> {
        let playback = &self.playlist.playback;
        let mut all_steps =
            self.rules.rules.iter().flat_map(|rule| &rule.steps).chain(self.rules.thens.iter().flatten());
        let goes_off = playback.power_on != PowerOn::On
            || playback.timer.is_some()
            || self.playlist.first_listed().is_none()
            || all_steps.any(|step| matches!(step.command, Command::Off | Command::Toggle));
        // A show that only breaks into another, as a doorbell's does, is meant to go back to it. A motion sensor goes high.
        let is_sensor = matches!(rule.trigger, Trigger::Pin { goes_high: Some(true), .. });
        let lights = |step: &Step| match step.command {
            Command::On => true,
            Command::Show(show) => is_sensor || Some(show.into()) == self.playlist.first_listed(),
            _ => false,
        };
        (rule.for_ms.is_some() && !goes_off && rule.steps.iter().any(lights)).then(|| {
            Diagnostic::warning("this rule's `for` only goes back to lights that are on")
                .help("to have them off until it fires, add `power_on = \"off\"` at the top of the file")
        })
    }

    fn report_clock(&self, settings: &mut Settings) {
        let first_span = self.rules.rules.iter().find(|rule| rule.needs_clock()).map(|rule| rule.span.clone());
        let rtc_span = self.inputs.has_rtc.then(|| settings.entry("rtc").and_then(|entry| entry.span.clone()));
        if let Some(span) = rtc_span.or(first_span.clone()).filter(|_| !self.pinout.has("uart_rx")) {
            let help = "the serial port needs `clock = \"external\"` and a pin for `uart_rx`. An RTC keeps a time that was set that way";
            settings.report.push(
                Diagnostic::warning("the clock cannot be set, as the board has no serial port").at(span).help(help),
            );
        }
        if let Some(span) = first_span.filter(|_| self.rules.calendar.zone.is_none()) {
            let warning = Diagnostic::warning("with no `time_zone`, the rules do not follow daylight saving").at(span);
            settings
                .report
                .push(warning.help(format!("at the top of the file, add a line such as `{}`", zone_example())));
        }
        let hours = self.rules.calendar.hours_ahead_of_sun().filter(|_| self.rules.calendar.zone.is_some());
        if let Some(hours) = hours
            .map(|hours| ((hours + 12.0).rem_euclid(24.0) - 12.0).abs())
            .filter(|&hours| hours > MAX_HOURS_FROM_SUN)
        {
            let warning =
                Diagnostic::warning(format!("this longitude is {hours:.0} hours of the sun away from the time zone"));
            settings.warn(
                "longitude",
                warning.help("west of Greenwich it is negative, as in `longitude = -74` for New York"),
            );
        }
    }
}
