//! `serve`: a bridge from a phone, a script and Home Assistant to a running board. docs/serve.md is its manual.
//!
//! One thread, the [`operator`], has the serial port. The [`site`] and [`mqtt`] give it commands through a [`Bridge`], and follow
//! the [`State`] that it publishes.

mod batch;
mod entities;
mod identity;
pub mod mqtt;
mod operator;
mod site;
mod state;

pub use identity::Identity;
pub use operator::Connector;
pub use site::Remote;
pub use state::State;

use crate::designs::{Command, Commander, Hardware, ShowState};
use crate::led::color::Rgb;
use crate::support::diagnostic::{Report, failure};
use anyhow::{Result, ensure};
use batch::Request;
use operator::{Job, Operator};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use tokio::sync::watch;

/// In one request.
const MAX_COMMANDS: usize = 32;
/// More requests than these wait for the board only if something sends without listening, and are dropped.
const MAX_WAITING: usize = 256;
/// The operator compiles texts, so it gets as large a stack as the main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Tells the person who started it of something that has happened.
pub type Log = fn(&str);

/// Why commands were not done.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// One is wrong, so none was sent.
    Wrong(String),
    /// One cannot be done just now. Those before it have been.
    Untimely(String),
    NoBoard(String),
}

/// The project that the board should hold.
pub struct Lights {
    name: String,
    hardware: Hardware,
    shows: Vec<ShowState>,
}

impl Lights {
    pub fn new(name: String, hardware: Hardware) -> Result<Lights> {
        let shows = hardware.commander()?.shows();
        let help = "give `uart_rx` and `uart_tx` pins, with `clock = \"external\"`, and flash again";
        ensure!(
            hardware.has_port("uart_rx") && hardware.has_port("uart_tx"),
            failure("this project's board cannot answer over a serial port", help)
        );
        Ok(Lights { name, hardware, shows })
    }

    pub fn commander(&self) -> &dyn Commander {
        self.hardware.commander().expect("`new` has found it")
    }
}

/// An error on one line, with its advice.
fn in_words(error: &anyhow::Error) -> String {
    let report = Report::of(error);
    let parts = report.diagnostics.iter().flat_map(|fault| [Some(&fault.message), fault.help.as_ref()]).flatten();
    parts.map(String::as_str).collect::<Vec<&str>>().join("; ")
}

/// The way to the operator, for any thread.
#[derive(Clone)]
pub struct Bridge {
    lights: Arc<Lights>,
    jobs: SyncSender<Job>,
    state: watch::Receiver<State>,
}

impl Bridge {
    /// Returns once the board has been tried for the first time.
    pub fn start(lights: Lights, connector: Connector, log: Log) -> Result<Bridge> {
        let (lights, (jobs, waiting)) = (Arc::new(lights), mpsc::sync_channel(MAX_WAITING));
        let mut operator = Operator::new(Arc::clone(&lights), connector, log)?;
        let state = operator.state.subscribe();
        operator.connect();
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || operator.run(&waiting))?;
        Ok(Bridge { lights, jobs, state })
    }

    pub fn state(&self) -> State {
        self.state.borrow().clone()
    }

    /// Does a JSON list of commands, and gives the state once the board has confirmed them.
    pub fn obey(&self, json: &[u8]) -> Result<State, Refusal> {
        let outcome = self.submit(self.parse(json)?)?.recv();
        outcome.map_err(|_| Refusal::NoBoard("the thread that has the serial port has stopped".to_owned()))?
    }

    /// Reads a JSON list of commands in words.
    fn parse(&self, json: &[u8]) -> Result<Vec<Command>, Refusal> {
        let texts = serde_json::from_slice::<Vec<String>>(json).ok().filter(|texts| texts.len() <= MAX_COMMANDS);
        let wrong = || {
            Refusal::Wrong(format!("send a JSON list of up to {MAX_COMMANDS} commands, as in [\"on\", \"level 40\"]"))
        };
        texts.ok_or_else(wrong)?.iter().map(|text| self.parse_one(text)).collect()
    }

    fn parse_one(&self, text: &str) -> Result<Command, Refusal> {
        let commander = self.lights.commander();
        let checked = commander.parse(text).and_then(|command| commander.check(&command, None).map(|()| command));
        checked.map_err(|error| Refusal::Wrong(in_words(&error)))
    }

    /// Does not wait. The receiver gets the state once the board has confirmed them.
    fn submit(&self, commands: Vec<Command>) -> Result<Receiver<Result<State, Refusal>>, Refusal> {
        // They would otherwise wait for a silent board, and might be done long after they were meant.
        if let Some(problem) = &self.state.borrow().problem {
            return Err(Refusal::NoBoard(problem.clone()));
        }
        let (reply, outcome) = mpsc::sync_channel(1);
        let sent = self.jobs.try_send(Job::Commands(Request { commands, reply }));
        sent.map(|()| outcome).map_err(|_| Refusal::NoBoard("too many commands are waiting for the board".to_owned()))
    }

    /// Returns once the frame has been sent, or dropped.
    pub fn stream(&self, frame: Vec<Rgb>) {
        let (done, finished) = mpsc::sync_channel(1);
        if self.jobs.send(Job::Frame(frame, done)).is_ok() {
            let _ = finished.recv();
        }
    }
}
