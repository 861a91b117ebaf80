//! Commands in words: to a board, or in a simulation.

use super::status::WITH_CURRENT;
use super::upload::{MESSAGE_TIMEOUT, accepted};
use crate::blocks::uart::sending_time;
use crate::designs::pixel::compiler::runtime::{DAY_SECONDS, Moment};
use crate::designs::pixel::control::command;
use crate::designs::pixel::control::rule::Trigger;
use crate::designs::pixel::isa::MessageKind;
use crate::designs::pixel::model::board::Board;
use crate::designs::pixel::protocol::short_message;
use crate::designs::pixel::settings::Pixel;
use crate::designs::{Command, Commander, Firing, Status, Upload, Uploader};
use crate::sim::parts::ds3231::{date_at, seconds_of};
use crate::sim::parts::remote::whole_address;
use crate::sim::stimulus::{Action, Event, Stimulus};
use crate::support::diagnostic::{Diagnostic, failure};
use anyhow::{Result, ensure};
use jiff::civil::DateTime;
use serialport::SerialPort;

/// By then the logic has read a header, and so knows what a command's check starts from.
const FIRST_COMMAND_US: u64 = 1000;
/// A simulated computer looks for its answer this often, and takes this long to send the next command.
const TURNAROUND_US: u64 = 1000;

fn as_failure(error: Diagnostic) -> anyhow::Error {
    failure(error.message, error.help.unwrap_or_default())
}

impl Pixel {
    pub(super) fn time_message(&self, local: Option<DateTime>) -> Vec<u8> {
        command::message(&Command::Time(local), &self.rules.calendar).expect("the runtime does it")
    }

    pub fn status_request(&self) -> Upload {
        let reason = "no show runs while frames are streamed, and one that takes the runtime's memory may not answer";
        let request = self.framed(&short_message(MessageKind::Status, WITH_CURRENT), "a request".to_owned());
        Upload { if_refused: Some(reason.to_owned()), ..request }
    }

    /// When the last byte has gone of all that begins to be sent by a time.
    fn line_free_us(&self, stimulus: &Stimulus, by_us: u64) -> Option<u64> {
        let end_us = |event: &Event| match &event.action {
            Action::Upload(bytes) if event.at_us <= by_us => {
                Some(event.at_us + sending_time(bytes.len(), self.baud).as_micros() as u64)
            }
            _ => None,
        };
        stimulus.events.iter().filter_map(end_us).max()
    }

    /// Plays the model until it has dealt with what was sent by a time. Gives when that is, and the show that is then playing.
    fn settle(&self, stimulus: &Stimulus, from_us: u64) -> (u64, usize) {
        let mut earlier = stimulus.clone();
        earlier.events.retain(|event| event.at_us <= from_us);
        let mut board = Board::new(self, self.records(), &earlier);
        let (mut now_us, end_us) = (from_us, from_us + MESSAGE_TIMEOUT.as_micros() as u64);
        loop {
            while board.next_refresh(now_us, &mut ()).is_some() {}
            if now_us >= end_us || board.player.is_settled((now_us - board.power_up_us).saturating_sub(TURNAROUND_US)) {
                return (now_us, board.player.show);
            }
            now_us += TURNAROUND_US;
        }
    }
}

impl Commander for Pixel {
    fn parse(&self, text: &str) -> Result<Command> {
        let replaced: Vec<String> = self.shows.iter().map(|show| show.program.name()).collect();
        command::parse(text, if self.playlist.is_replaced { &replaced } else { &self.playlist.names })
            .map_err(as_failure)
    }

    fn check(&self, command: &Command) -> Result<()> {
        command::check_control(command, self.shows.iter().map(|show| &show.program)).map_err(as_failure)
    }

    fn text(&self, show: usize, words: &str) -> Result<Upload> {
        let (entry, own) = (&self.playlist.shows[show], &self.shows[show]);
        let lacks_text = || failure("the show that is playing has no text", "first send `show NAME`, for one that has");
        let packed = self.packed("this text", Moment::FirstFrame, |builder| {
            builder.with_text(entry, own, &self.font, words).ok_or_else(lacks_text)?
        });
        Ok(packed?.1)
    }

    fn status(&self, port: &mut dyn SerialPort) -> Result<Status> {
        ensure!(
            self.can_answer(),
            failure("with no `uart_tx`, the device cannot answer", "give it a pin, and flash again")
        );
        let request = self.status_request();
        let answer = accepted(self.exchange(port, &request.bytes, &mut drop)?, &request)?;
        self.read_status(&answer.status)
            .ok_or_else(|| failure("the device's answer was damaged on the way", "try again"))
    }

    fn schedule(&self, commands: &[(Command, u64)], stimulus: &mut Stimulus) -> Result<()> {
        let date = stimulus.surroundings.date.filter(|_| !self.lights.inputs.has_rtc);
        let mut commands: Vec<(Command, u64)> =
            date.map(|date| (Command::Time(Some(date)), 0)).into_iter().chain(commands.to_vec()).collect();
        commands.sort_by_key(|&(_, at_us)| at_us);
        let mut start_us = FIRST_COMMAND_US;
        for (command, at_us) in commands {
            start_us = start_us.max(at_us);
            let mut show = 0;
            // The model is played only if the last command may still be waiting, or to find whose text is meant.
            let free_us = self.line_free_us(stimulus, start_us);
            let may_wait = free_us.is_some_and(|free_us| start_us < free_us + MESSAGE_TIMEOUT.as_micros() as u64);
            if may_wait || matches!(command, Command::Text(_)) {
                (start_us, show) = self.settle(stimulus, start_us.max(free_us.unwrap_or(0)));
            }
            let upload =
                if let Command::Text(words) = &command { self.text(show, words) } else { self.command(&command) };
            stimulus.events.push(Event { at_us: start_us, action: Action::Upload(upload?.bytes) });
        }
        Ok(())
    }

    fn remote_address(&self, key: u8) -> u16 {
        let address = |trigger: Trigger| {
            if let Trigger::Key { command, address } = trigger { address.filter(|_| command == key) } else { None }
        };
        self.rules.rules.iter().find_map(|rule| address(rule.trigger)).unwrap_or(whole_address(0))
    }

    fn now(&self) -> DateTime {
        self.rules.calendar.now()
    }

    fn firings(&self, from: DateTime, days: u16) -> Vec<Firing> {
        let within = seconds_of(from)..seconds_of(from) + i64::from(days) * DAY_SECONDS;
        let mut firings = Vec::new();
        for (number, rule) in self.rules.rules.iter().enumerate().filter(|(_, rule)| rule.is_timed()) {
            let commands = rule.steps.iter().map(|step| step.text.as_str()).collect::<Vec<&str>>().join(", ");
            let times = rule.firings(within.clone(), &self.rules.calendar);
            firings.extend(times.map(|time| Firing { time: date_at(time), rule: number, commands: commands.clone() }));
        }
        firings.sort_by_key(|firing| firing.time);
        firings
    }
}
