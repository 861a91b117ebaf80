//! Commands in words: to a board, or in a simulation.

use super::preview::LivePixel;
use super::upload::{MESSAGE_TIMEOUT, accepted};
use super::virtual_board::VirtualBoard;
use crate::blocks::uart::sending_time;
use crate::designs::Link;
use crate::designs::pixel::compiler::Layer;
use crate::designs::pixel::compiler::runtime::{Automation, DAY_SECONDS, Moment, status};
use crate::designs::pixel::control::Rules;
use crate::designs::pixel::control::command::{self, FULL_LEVEL};
use crate::designs::pixel::control::rule::Trigger;
use crate::designs::pixel::isa::MessageKind;
use crate::designs::pixel::model::board::Board;
use crate::designs::pixel::protocol::short_message;
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::Show;
use crate::designs::pixel::show::playback::Transition;
use crate::designs::pixel::show::playlist::{PlaylistEntry, Subject};
use crate::designs::{Command, Commander, Firing, ShowState, Status, Upload, Uploader};
use crate::led::color::Rgb;
use crate::preview::{Live, View};
use crate::sim::parts::ds3231::{date_at, seconds_of};
use crate::sim::parts::remote::whole_address;
use crate::sim::stimulus::{Action, Event, Stimulus};
use crate::support::diagnostic::{Diagnostic, Source, failure};
use anyhow::{Result, ensure};
use jiff::civil::DateTime;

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

    pub fn status_request(&self, with_current: bool) -> Upload {
        let reason = "no show runs while frames are streamed, and one that takes the runtime's memory may not answer";
        let wanted = status::WITH_CONTROLS | if with_current { status::WITH_CURRENT } else { 0 };
        let request = self.framed(&short_message(MessageKind::Status, wanted), "a request".to_owned());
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

    fn check(&self, command: &Command, show: Option<usize>) -> Result<()> {
        let shows = show.map_or(&self.shows[..], |show| &self.shows[show..=show]);
        command::check_control(command, shows.iter().map(|show| &show.program)).map_err(as_failure)
    }

    fn shows(&self) -> Vec<ShowState> {
        let state =
            |(number, (name, entry)): (usize, (&String, &PlaylistEntry))| ShowState {
                name: name.clone(),
                controls: self.control_states(number, &[], None),
                text: entry.layers.iter().rev().find_map(|layer| {
                    if let Subject::Text(words) = &layer.subject { Some(words.clone()) } else { None }
                }),
            };
        self.playlist.names.iter().zip(&self.playlist.shows).enumerate().map(state).collect()
    }

    fn preview_alone(&self, show: usize) -> Box<dyn Live> {
        let mut alone = Pixel {
            shows: vec![Show { stay_ms: None, is_listed: true, ..self.shows[show].clone() }],
            automation: Automation { zone_table: self.automation.zone_table, ..Automation::default() },
            rules: Rules { calendar: self.rules.calendar.clone(), ..Rules::default() },
            ..self.clone()
        };
        (alone.playlist.playback.timer, alone.lights.has_power_switch) = (None, false);
        Box::new(LivePixel::new(&alone, &View::default()))
    }

    fn interlude(&self) -> Result<Upload> {
        let source = Source {
            name: String::new(),
            text: "export function beforeRender() { serveCommands() }\nexport function render() {}".into(),
        };
        let layers = [Layer { extension: include_str!("interlude.js").into(), ..Layer::of(source) }];
        let entry = PlaylistEntry::effect("".as_ref());
        // A dissolve would make it several times as long to send.
        let mut plain = self.clone();
        plain.playlist.playback.transition = Transition::Black;
        Ok(plain.packed("an interlude", Moment::Frame, |builder| Ok(builder.join(&layers, &entry)?))?.1)
    }

    fn dim(&self, frame: &mut [Rgb], level: f64) {
        // The level comes after the current limit.
        let (drawn_ma, limit_ma) = (self.lights.power().milliamps(frame) as f64, self.lights.current_limit_ma as f64);
        let brightness = f64::from(self.lights.brightness) / f64::from(u8::MAX);
        let limited =
            if limit_ma > 0.0 && level < FULL_LEVEL { (limit_ma / (drawn_ma * brightness)).min(1.0) } else { 1.0 };
        let light = limited * (level / FULL_LEVEL).powi(2);
        let dimmed = |byte: u8| ((f64::from(byte) * light).round() as u8).max(u8::from(byte == u8::MAX));
        frame.iter_mut().for_each(|led| led.0 = led.0.map(dimmed));
    }

    fn virtual_board(&self) -> Box<dyn Link> {
        Box::new(VirtualBoard::new(self))
    }

    fn text(&self, show: usize, words: &str) -> Result<Upload> {
        let (entry, own) = (&self.playlist.shows[show], &self.shows[show]);
        let lacks_text = || failure("the show that is playing has no text", "first send `show NAME`, for one that has");
        let packed = self.packed("this text", Moment::FirstRewordedFrame, |builder| {
            builder.with_text(entry, own, &self.font, words).ok_or_else(lacks_text)?
        });
        Ok(packed?.1)
    }

    fn status(&self, port: &mut dyn Link, with_current: bool) -> Result<Status> {
        ensure!(
            self.can_answer(),
            failure("with no `uart_tx`, the device cannot answer", "give it a pin, and flash again")
        );
        let request = self.status_request(with_current);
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
            let commands = rule.steps.iter().map(|step| step.text.clone()).collect::<Vec<String>>();
            let times = rule.firings(within.clone(), &self.rules.calendar);
            firings.extend(times.map(|time| Firing { time: date_at(time), rule: number, commands: commands.clone() }));
        }
        firings.sort_by_key(|firing| firing.time);
        firings
    }
}
