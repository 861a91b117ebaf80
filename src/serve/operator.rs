//! The thread that has the serial port. It sends commands and frames, asks how the board stands, and waits for one that is away.

use super::batch::{Request, is_superseded};
use super::state::{NextRule, State};
use super::{Lights, Log, Refusal, in_words};
use crate::designs::{Command, Link, Status, Upload};
use crate::device::line::send_frame;
use crate::led::color::Rgb;
use crate::support::UNPLUGGED;
use crate::support::diagnostic::failure;
use anyhow::{Context, Result, ensure};
use jiff::civil::DateTime;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};
use tokio::sync::watch;

/// With the frame that an answer waits for, a change is learnt within 200 ms.
const POLL_INTERVAL: Duration = Duration::from_millis(150);
const RECONNECT_INTERVAL: Duration = Duration::from_millis(500);
const CLOCK_INTERVAL: Duration = Duration::from_secs(24 * 3600);
/// A computer that has no clock chip starts in 1970, until the network tells it better.
const FIRST_CREDIBLE_YEAR: i16 = 2026;
const WHILE_STREAMING: &str = "frames are being streamed, so only on, off and the level can be changed";

pub enum Job {
    Commands(Request),
    /// The sender is dropped once the line is free again.
    Frame(Vec<Rgb>, SyncSender<()>),
}

/// Opens the way to the board, each time that it has been lost.
pub struct Connector {
    pub open: Box<dyn FnMut() -> Result<Box<dyn Link>> + Send>,
    pub baud: u32,
}

/// A command, ready to be sent.
struct Prepared {
    upload: Upload,
    /// If it is a text.
    words: Option<String>,
}

pub struct Operator {
    lights: Arc<Lights>,
    connector: Connector,
    log: Log,
    pub state: watch::Sender<State>,
    /// A port stays open while its board is silent, so that other programs are told that it is held.
    link: Option<Box<dyn Link>>,
    /// The latest, unless the board is away.
    status: Option<Status>,
    polled_at: Instant,
    clock_set_at: Option<Instant>,
    /// With the board's time at which it was looked for.
    next_rule: Option<(DateTime, Option<NextRule>)>,
    sent_text: Option<String>,
    interlude: Upload,
    /// A stream is over once no frame has come for this long, if ever.
    stream_timeout: Option<Duration>,
    /// When the latest frame came, sent or not, while a stream lasts.
    frame_came_at: Option<Instant>,
    /// The board has had an interlude or a frame, and has not gone back to its show. It is not polled, as that would keep
    /// it from ever going back.
    is_streaming: bool,
}

impl Operator {
    pub fn new(lights: Arc<Lights>, connector: Connector, log: Log) -> Result<Operator> {
        let idle_seconds = lights.hardware.design.abilities().streaming.map_or(0, |design| design.feed().idle_seconds);
        Ok(Operator {
            state: watch::Sender::new(State::away(&lights, String::new())),
            interlude: lights.commander().interlude()?,
            lights,
            connector,
            log,
            link: None,
            status: None,
            polled_at: Instant::now(),
            clock_set_at: None,
            next_rule: None,
            sent_text: None,
            stream_timeout: (idle_seconds > 0).then(|| Duration::from_secs(idle_seconds)),
            frame_came_at: None,
            is_streaming: false,
        })
    }

    /// Runs until there is nobody left to give it jobs.
    pub fn run(mut self, waiting: &Receiver<Job>) {
        loop {
            let interval = if self.status.is_some() { POLL_INTERVAL } else { RECONNECT_INTERVAL };
            let first = match waiting.recv_timeout(interval.saturating_sub(self.polled_at.elapsed())) {
                Err(RecvTimeoutError::Disconnected) => return,
                received => received.ok(),
            };
            let (mut requests, mut frame) = (Vec::new(), None);
            for job in first.into_iter().chain(waiting.try_iter()) {
                match job {
                    Job::Commands(request) => requests.push(request),
                    Job::Frame(leds, done) => frame = Some((leds, done)),
                }
            }
            self.frame_came_at = frame.as_ref().map(|_| Instant::now()).or(self.frame_came_at);
            self.answer(requests);
            if let Some((leds, _done)) = frame {
                self.attempt(|operator| operator.stream(leds));
            }
            if self.polled_at.elapsed() >= interval {
                if self.status.is_some() {
                    self.attempt(Operator::poll)
                } else {
                    self.connect()
                }
                self.polled_at = Instant::now();
            }
        }
    }

    // ---- The board's coming and going.

    pub fn connect(&mut self) {
        (self.clock_set_at, self.sent_text) = (None, None);
        let connected = self.open().and_then(|()| self.refresh());
        match connected {
            Ok(()) => (self.log)("the board is connected"),
            Err(error) => self.lose(&error),
        }
    }

    fn open(&mut self) -> Result<()> {
        if self.link.is_none() {
            self.link = Some((self.connector.open)()?);
        }
        // A board that was left in a stream may stay in it for ever.
        if self.is_streaming {
            self.send_interlude()?;
            self.is_streaming = false;
        }
        Ok(())
    }

    /// Does nothing while the board is away.
    fn attempt(&mut self, work: impl FnOnce(&mut Operator) -> Result<()>) {
        if self.status.is_some()
            && let Err(error) = work(self)
        {
            self.lose(&error);
        }
    }

    fn lose(&mut self, error: &anyhow::Error) {
        if error.root_cause().is::<std::io::Error>() {
            self.link = None;
        }
        let problem = in_words(error);
        if self.state.borrow().problem.as_ref() != Some(&problem) {
            (self.log)(&format!("waiting for the board: {problem}"));
        }
        self.status = None;
        self.publish(State::away(&self.lights, problem));
    }

    fn publish(&self, state: State) {
        self.state.send_if_modified(|old| std::mem::replace(old, state) != *old);
    }

    // ---- Its status, and its clock.

    fn poll(&mut self) -> Result<()> {
        let is_over = self.frame_came_at.zip(self.stream_timeout).is_some_and(|(came, limit)| came.elapsed() >= limit);
        if is_over {
            self.frame_came_at = None;
            if std::mem::take(&mut self.is_streaming) {
                self.send_interlude()?;
            }
        }
        if self.is_streaming { Ok(()) } else { self.refresh() }
    }

    fn ask(&mut self) -> Result<Status> {
        let (commander, link) = (self.lights.commander(), self.link.as_deref_mut().context(UNPLUGGED)?);
        let status = commander.status(link, false)?;
        let help = "flash this project; or if it has been changed and flashed, start `glowgate serve` again";
        ensure!(status.same_project, failure("the board holds other shows than this project's", help));
        Ok(status)
    }

    /// Asks for the status, and publishes it. The clock is set first if it needs to be.
    fn refresh(&mut self) -> Result<()> {
        let mut status = self.ask()?;
        let is_due = status.time.is_none() || self.clock_set_at.is_none_or(|set_at| set_at.elapsed() >= CLOCK_INTERVAL);
        if is_due && !self.is_streaming && self.lights.commander().now().year() >= FIRST_CREDIBLE_YEAR {
            self.send(&self.lights.hardware.uploader()?.command(&Command::Time(None))?)?;
            (status, self.clock_set_at) = (self.ask()?, Some(Instant::now()));
        }
        // The show is back, as switching off ends an interlude.
        self.is_streaming &= status.on;
        let next_rule = status.time.as_ref().and_then(|time| self.next_rule_after(time.parse().ok()?));
        self.publish(State {
            next_rule,
            ..State::confirmed(&self.lights, &status, self.is_streaming, self.sent_text.as_deref())
        });
        (self.status, self.polled_at) = (Some(status), Instant::now());
        Ok(())
    }

    fn next_rule_after(&mut self, now: DateTime) -> Option<NextRule> {
        self.next_rule.take_if(|(sought, rule)| {
            now < *sought || now.date() != sought.date() || rule.as_ref().is_some_and(|rule| now >= rule.time)
        });
        self.next_rule.get_or_insert_with(|| (now, NextRule::after(now, &self.lights))).1.clone()
    }

    // ---- Commands.

    fn send(&mut self, upload: &Upload) -> Result<()> {
        let link = self.link.as_deref_mut().context(UNPLUGGED)?;
        self.lights.hardware.uploader()?.send(link, upload, &mut drop).map(drop)
    }

    fn answer(&mut self, requests: Vec<Request>) {
        if requests.is_empty() {
            return;
        }
        let mut refusals: Vec<Option<Refusal>> = Vec::new();
        self.attempt(|operator| operator.obey_all(&requests, &mut refusals));
        let state = self.state.borrow().clone();
        for (place, request) in requests.iter().enumerate() {
            let refusal =
                state.problem.clone().map(Refusal::NoBoard).or_else(|| refusals.get(place).cloned().flatten());
            // Not every client waits.
            let _ = request.reply.try_send(refusal.map_or_else(|| Ok(state.clone()), Err));
        }
    }

    /// Adds to `refusals` for each request. Fails if the board has gone.
    fn obey_all(&mut self, requests: &[Request], refusals: &mut Vec<Option<Refusal>>) -> Result<()> {
        let mut rest = requests;
        while !rest.is_empty() {
            // What follows a command that may change the show is checked against the show that is then playing.
            let length = rest
                .iter()
                .position(|request| request.commands.iter().any(may_change_show))
                .map_or(rest.len(), |place| place + 1);
            let run;
            (run, rest) = rest.split_at(length);
            refusals.extend(self.obey(run)?);
            self.refresh()?;
        }
        Ok(())
    }

    fn obey(&mut self, requests: &[Request]) -> Result<Vec<Option<Refusal>>> {
        let prepared: Vec<Result<Vec<Prepared>, Refusal>> =
            requests.iter().map(|request| self.prepare(&request.commands)).collect();
        let mut refusals: Vec<Option<Refusal>> = prepared.iter().map(|own| own.as_ref().err().cloned()).collect();
        let mut steps: Vec<(usize, &Command, Prepared)> = Vec::new();
        for (number, (request, own)) in requests.iter().zip(prepared).enumerate() {
            steps.extend(
                request.commands.iter().zip(own.unwrap_or_default()).map(|(command, ready)| (number, command, ready)),
            );
        }
        // No show is to be seen between a stream's frames, even as the lights come on.
        if self.frame_came_at.is_some() {
            self.send_interlude()?;
            self.is_streaming = true;
        }
        for (place, (number, command, Prepared { upload, words })) in steps.iter().enumerate() {
            if refusals[*number].is_some()
                || is_superseded(command, steps[place + 1..].iter().map(|&(_, later, _)| later))
            {
                continue;
            }
            // A show that has been asked for would replace a text that came before it had begun. Only then is a status answered.
            if words.is_some() && steps[..place].iter().any(|&(_, earlier, _)| may_change_show(earlier)) {
                self.ask()?;
            }
            match self.send(upload) {
                Ok(()) => self.sent_text = words.clone().or(self.sent_text.take()),
                Err(error) => {
                    // It is only a refusal if the board is still there.
                    self.ask()?;
                    refusals[*number] = Some(Refusal::Untimely(in_words(&error)));
                }
            }
        }
        Ok(refusals)
    }

    /// Checks each command against the show that will be playing as it comes.
    fn prepare(&self, commands: &[Command]) -> Result<Vec<Prepared>, Refusal> {
        let (commander, wrong) = (self.lights.commander(), |error: anyhow::Error| Refusal::Wrong(in_words(&error)));
        let mut show = self.status.as_ref().filter(|status| !status.uploaded).map(|status| status.show_number);
        let prepare = |command: &Command| {
            let is_for_show = matches!(
                command,
                Command::Show(_) | Command::Next | Command::Previous | Command::Control(..) | Command::Text(_)
            );
            if is_for_show && self.frame_came_at.is_some() {
                return Err(Refusal::Untimely(WHILE_STREAMING.to_owned()));
            }
            match command {
                Command::Show(number) => show = Some((*number).into()),
                Command::Next | Command::Previous => show = None,
                Command::Text(words) => {
                    let unknown =
                        || failure("it is not known which show the text is for", "send `show NAME` before it");
                    let upload =
                        show.ok_or_else(unknown).and_then(|show| commander.text(show, words)).map_err(wrong)?;
                    return Ok(Prepared { upload, words: Some(words.clone()) });
                }
                _ => commander.check(command, show).map_err(wrong)?,
            }
            let upload = self.lights.hardware.uploader().and_then(|uploader| uploader.command(command));
            Ok(Prepared { upload: upload.map_err(wrong)?, words: None })
        };
        commands.iter().map(prepare).collect()
    }

    // ---- Streamed frames.

    fn send_interlude(&mut self) -> Result<()> {
        let link = self.link.as_deref_mut().context(UNPLUGGED)?;
        self.lights.hardware.uploader()?.send(link, &self.interlude, &mut drop).map(drop)
    }

    fn stream(&mut self, mut leds: Vec<Rgb>) -> Result<()> {
        if !self.is_streaming && self.status.as_ref().is_some_and(|status| status.on) {
            self.send_interlude()?;
            self.is_streaming = true;
            self.refresh()?;
        }
        let Some(status) = self.status.as_ref().filter(|_| self.is_streaming) else { return Ok(()) };
        self.lights.commander().dim(&mut leds, status.level);
        send_frame(self.link.as_deref_mut().context(UNPLUGGED)?, &leds, self.connector.baud)
    }
}

fn may_change_show(command: &Command) -> bool {
    matches!(command, Command::Show(_) | Command::Next | Command::Previous | Command::On | Command::Toggle)
}
