//! Sending an effect, or a command, to a running `pixel`.

use crate::blocks::uart::sending_time;
use crate::designs::Link;
use crate::designs::pixel::compiler::is_same_control;
use crate::designs::pixel::compiler::runtime::{Moment, status};
use crate::designs::pixel::control::command::message;
use crate::designs::pixel::protocol::{self, ACCEPTED, REFUSED, TRAILER_BYTES, inbox_bytes};
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::Show;
use crate::designs::pixel::show::builder::ShowBuilder;
use crate::designs::pixel::show::format::layout_crc;
use crate::designs::pixel::show::playback::{Playback, Transition};
use crate::designs::pixel::show::playlist::Playlist;
use crate::designs::{Command, ControlValues, Upload, Uploader};
use crate::led::adalight::command_in;
use crate::settings::Settings;
use crate::settings::control::ControlValue;
use crate::support::UNPLUGGED;
use crate::support::diagnostic::{Report, failure};
use anyhow::{Context, Result, ensure};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::{Duration, Instant};

/// The device may first finish a refresh of its longest string, and loading a show from the flash.
const ANSWER_TIMEOUT: Duration = Duration::from_millis(1500);
/// A message waits for the frame to end, which may take 1.8 s.
pub const MESSAGE_TIMEOUT: Duration = Duration::from_millis(2200);
/// With no answer to wait for, this long is left for a frame to take a message before another replaces it.
const UNANSWERED_PAUSE: Duration = Duration::from_millis(100);
const CHUNK_BYTES: usize = 256;

/// What the device has said to a command.
pub struct Answer {
    pub is_accepted: bool,
    /// The words of a status, if it sent one first.
    pub status: Vec<u32>,
}

/// Adalight's greeting may come before it.
pub fn read_answer(bytes: &mut dyn FnMut(&mut [u8]) -> io::Result<()>) -> io::Result<Answer> {
    let (mut status, mut byte) = (Vec::new(), [0]);
    loop {
        bytes(&mut byte)?;
        let words = match byte[0] {
            ACCEPTED | REFUSED => return Ok(Answer { is_accepted: byte[0] == ACCEPTED, status }),
            status::CONTROL_MARK => status::CONTROL_WORDS,
            status::MARK => status::WORDS,
            _ => 0,
        };
        for _ in 0..words {
            let mut word = [0; 4];
            bytes(&mut word)?;
            status.push(u32::from_be_bytes(word));
        }
    }
}

/// The answer, if one comes in time.
fn answer(port: &mut dyn Link, deadline: Instant) -> Result<Option<Answer>> {
    let answer = read_answer(&mut |bytes| {
        port.set_read_timeout(deadline.checked_duration_since(Instant::now()).ok_or(ErrorKind::TimedOut)?)?;
        port.read_exact(bytes)
    });
    match answer {
        Err(error) if error.kind() == ErrorKind::TimedOut => Ok(None),
        answer => answer.map(Some).context(UNPLUGGED),
    }
}

/// An upload spends words on speed only while it can be sent in under half a second, at the default baud rate.
const MAX_EAGER_BYTES: usize = 4096;

impl Pixel {
    /// `build` makes the show with every control open to messages. If that is too large, it first gives up some speed, then does without
    /// dissolving in, and then opens only the controls that have a value.
    pub(super) fn packed(
        &self,
        name: &str,
        first_moment: Moment,
        mut build: impl FnMut(ShowBuilder) -> Result<Show>,
    ) -> Result<(Show, Upload)> {
        let room = inbox_bytes(&self.lights) - TRAILER_BYTES;
        let mut lean = self.playlist.clone();
        lean.playback = Playback { transition: Transition::Black, ..lean.playback };
        let mut made = |playlist: &Playlist, opens_all_controls: bool, keeps_small: bool| -> Result<(Show, Vec<u8>)> {
            let show =
                build(ShowBuilder { playlist, has_hash: true, opens_all_controls, keeps_small, ..self.builder() })?;
            let record = show.uploaded_record(&playlist.playback, first_moment).bytes(&self.lights, self.rate, 0);
            Ok((show, record))
        };
        let (mut show, mut record) = made(&self.playlist, true, false)?;
        let quick_room = room.min(MAX_EAGER_BYTES);
        for (limit, playlist, opens_all_controls) in
            [(quick_room, &self.playlist, true), (room, &lean, true), (room, &lean, false)]
        {
            if record.len() > limit {
                (show, record) = made(playlist, opens_all_controls, true)?;
            }
        }
        let message = format!("{name} takes {} bytes, and an upload may have {room}", record.len());
        ensure!(record.len() <= room, failure(message, "`glowgate flash` puts an effect of any size on the board"));
        let upload = self.framed(&record, format!("{} bytes", record.len()));
        let adjustments = protocol::adjustments(&self.lights, &show);
        Ok((show, Upload { adjustments, ..upload }))
    }

    pub(super) fn framed(&self, bytes: &[u8], size: String) -> Upload {
        Upload { bytes: protocol::command(&self.lights, bytes), size, ..Upload::default() }
    }

    /// Gives the answer, if the device can give one and does in time.
    pub(super) fn exchange(
        &self,
        port: &mut dyn Link,
        bytes: &[u8],
        sent: &mut dyn FnMut(usize),
    ) -> Result<Option<Answer>> {
        port.discard_input().context(UNPLUGGED)?;
        let deadline = Instant::now() + sending_time(bytes.len(), port.baud().unwrap_or(self.baud));
        for chunk in bytes.chunks(CHUNK_BYTES) {
            port.write_all(chunk).context(UNPLUGGED)?;
            sent(chunk.len());
        }
        let is_message = command_in(bytes).is_some_and(protocol::is_message);
        if self.can_answer() {
            return answer(
                port,
                deadline.max(Instant::now()) + if is_message { MESSAGE_TIMEOUT } else { ANSWER_TIMEOUT },
            );
        }
        port.flush().context(UNPLUGGED)?;
        if is_message {
            std::thread::sleep(UNANSWERED_PAUSE);
        }
        Ok(None)
    }
}

impl Uploader for Pixel {
    fn upload(&self, file: &Path, controls: &ControlValues) -> Result<(Report, Upload)> {
        let mut entry = self.playlist.entry_for(file);
        let values = &mut entry.layers[0].controls;
        values.retain(|(own, _)| controls.iter().all(|(given, _)| !is_same_control(own, given)));
        values.extend(controls.iter().cloned());
        let (show, upload) =
            self.packed(&file.display().to_string(), Moment::FirstUploadedFrame, |builder| builder.effect(&entry))?;
        Ok((show.program.report().clone(), upload))
    }

    fn upload_show(&self, settings: &mut Settings, index: usize) -> Result<(Vec<Report>, Upload)> {
        let shows = &self.playlist.shows;
        let entry = shows.get(index).ok_or_else(|| {
            failure(format!("this project has no show {index}"), format!("they count from 0 to {}", shows.len() - 1))
        })?;
        let before = settings.report.clone();
        let (show, upload) = self.packed("this show", Moment::FirstUploadedFrame, |builder| {
            settings.report = before.clone();
            builder.uploadable(settings, entry)
        })?;
        Ok((show.program.layers.into_iter().map(|layer| layer.report).collect(), upload))
    }

    fn command(&self, command: &Command) -> Result<Upload> {
        let lean = "a show that takes the runtime's memory may refuse this, as `check` says; ";
        let (size, lack) = match command {
            Command::Brightness(level) => return Ok(self.framed(&[*level], format!("a brightness of {level}"))),
            Command::Show(show) => {
                (format!("a change to show {show}"), format!("it may have no show {show}, as they count from 0; "))
            }
            Command::Next => ("a change to the next show".to_owned(), String::new()),
            Command::On => ("on".to_owned(), String::new()),
            Command::Off => ("off".to_owned(), String::new()),
            Command::Control(name, ControlValue::Numbers(numbers)) if ![0, 1, 3].contains(&numbers.len()) => {
                return Err(failure(
                    format!("no control takes the value that `{name}` is given"),
                    "give one number, or three",
                ));
            }
            Command::Control(name, _) => (
                format!("the control `{name}`"),
                format!("what is playing may have no control `{name}` that takes such a value; "),
            ),
            _ => ("a command".to_owned(), lean.to_owned()),
        };
        let message = message(command, &self.rules.calendar).context("this command is not a message")?;
        Ok(Upload {
            if_refused: Some(format!("{lack}no show runs while frames are streamed")),
            ..self.framed(&message, size)
        })
    }

    fn layout_crc(&self) -> u16 {
        layout_crc(&self.lights)
    }

    fn note_on_commands(&self) -> Option<String> {
        Some(format!("at {} baud; for these LEDs, a command's check starts from {:04X}", self.baud, self.layout_crc()))
    }

    fn adjust(&self, port: &mut dyn Link, messages: &[&[u8]]) -> Result<bool> {
        for message in messages {
            if !self.can_answer() || !self.exchange(port, message, &mut drop)?.is_some_and(|answer| answer.is_accepted)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn baud(&self, asked: Option<u32>) -> Result<u32> {
        Ok(asked.unwrap_or(self.baud))
    }

    fn send(&self, port: &mut dyn Link, upload: &Upload, sent: &mut dyn FnMut(usize)) -> Result<String> {
        match self.exchange(port, &upload.bytes, sent)? {
            None if !self.can_answer() => Ok("sent; with no `uart_tx`, the device cannot answer".to_owned()),
            answer => accepted(answer, upload).map(|_| "the device has taken it".to_owned()),
        }
    }
}

/// Fails unless the device has taken what was sent.
pub(super) fn accepted(answer: Option<Answer>, upload: &Upload) -> Result<Answer> {
    let own_reason = upload.if_refused.as_ref().map_or(String::new(), |reason| format!("{reason}. Otherwise "));
    match answer {
        Some(answer) if answer.is_accepted => Ok(answer),
        Some(_) => Err(failure(
            "the device refused it, and plays on as before",
            format!(
                "{own_reason}try again, in case it was damaged on the way. The LEDs, their layout, the current limit \
                 and the microphone must be those that were flashed: give that project with --target, or flash this \
                 one. A board that was flashed with an earlier Glowgate must be flashed again"
            ),
        )),
        None => Err(failure(
            "the device did not answer; unless all of it arrived, the show plays on as before",
            "check the port and the baud rate, that TX and RX are crossed, and that the grounds are joined",
        )),
    }
}
