//! Sending an effect, or a brightness, to a running `pixel`.

use crate::blocks::uart::sending_time;
use crate::designs::pixel::compiler::is_same_control;
use crate::designs::pixel::protocol::{self, ACCEPTED, REFUSED, TRAILER_BYTES, inbox_bytes};
use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::Show;
use crate::designs::{ControlValues, Upload, Uploader};
use crate::settings::Settings;
use crate::support::UNPLUGGED;
use crate::support::diagnostic::{Report, failure};
use anyhow::{Context, Result, ensure};
use serialport::{ClearBuffer, SerialPort};
use std::io::ErrorKind;
use std::path::Path;
use std::time::{Duration, Instant};

/// The device may first finish a refresh of its longest string, and loading a show from the flash.
const ANSWER_TIMEOUT: Duration = Duration::from_millis(1500);
const CHUNK_BYTES: usize = 256;

/// The answer, if one comes in time. Adalight's greeting may come before it.
fn answer(port: &mut dyn SerialPort, deadline: Instant) -> Result<Option<u8>> {
    let mut byte = [0];
    while let Some(left) = deadline.checked_duration_since(Instant::now()) {
        port.set_timeout(left)?;
        match port.read_exact(&mut byte) {
            Ok(()) if [ACCEPTED, REFUSED].contains(&byte[0]) => return Ok(Some(byte[0])),
            Err(error) if error.kind() != ErrorKind::TimedOut => return Err(error).context(UNPLUGGED),
            _ => {}
        }
    }
    Ok(None)
}

impl Pixel {
    /// `name` is for a message.
    fn packed(&self, show: &Show, name: &str) -> Result<Upload> {
        let record = show.uploaded_record(&self.playlist.playback).bytes(&self.lights, self.rate, 0);
        let room = inbox_bytes(&self.lights) - TRAILER_BYTES;
        let message = format!("{name} takes {} bytes, and an upload may have {room}", record.len());
        ensure!(record.len() <= room, failure(message, "`glowgate flash` puts an effect of any size on the board"));
        Ok(Upload { bytes: protocol::command(&self.lights, &record), size: format!("{} bytes", record.len()) })
    }
}

impl Uploader for Pixel {
    fn upload(&self, file: &Path, controls: &ControlValues) -> Result<(Report, Upload)> {
        let mut listed = self.playlist.entry_for(file);
        let values = &mut listed.layers[0].controls;
        values.retain(|(own, _)| controls.iter().all(|(given, _)| !is_same_control(own, given)));
        values.extend(controls.iter().cloned());
        let show = self.builder().effect(&listed)?;
        let upload = self.packed(&show, &file.display().to_string())?;
        Ok((show.program.report().clone(), upload))
    }

    fn upload_show(&self, settings: &mut Settings, index: usize) -> Result<(Vec<Report>, Upload)> {
        let shows = &self.playlist.shows;
        let listed = shows.get(index).ok_or_else(|| {
            failure(format!("this project has no show {index}"), format!("they count from 0 to {}", shows.len() - 1))
        })?;
        let show = self.builder().uploadable(settings, listed)?;
        let upload = self.packed(&show, "this show")?;
        Ok((show.program.layers.into_iter().map(|layer| layer.report).collect(), upload))
    }

    fn brightness(&self, level: u8) -> Result<Upload> {
        Ok(Upload { bytes: protocol::command(&self.lights, &[level]), size: format!("a brightness of {level}") })
    }

    fn baud(&self, asked: Option<u32>) -> Result<u32> {
        Ok(asked.unwrap_or(self.baud))
    }

    fn send(&self, port: &mut dyn SerialPort, upload: &Upload, sent: &mut dyn FnMut(usize)) -> Result<String> {
        port.clear(ClearBuffer::Input).context(UNPLUGGED)?;
        let deadline = Instant::now() + sending_time(upload.bytes.len(), port.baud_rate().unwrap_or(self.baud).max(1));
        for chunk in upload.bytes.chunks(CHUNK_BYTES) {
            port.write_all(chunk).context(UNPLUGGED)?;
            sent(chunk.len());
        }
        if !self.can_answer {
            port.flush().context(UNPLUGGED)?;
            return Ok("sent; with no `uart_tx`, the device cannot answer".to_owned());
        }
        match answer(port, deadline.max(Instant::now()) + ANSWER_TIMEOUT)? {
            Some(ACCEPTED) => Ok("the device has taken it".to_owned()),
            Some(_) => Err(failure(
                "the device refused it, and plays on as before",
                "try again, in case it was damaged on the way. The LEDs, their layout and the current limit must be \
                 those that were flashed: give that project with --target, or flash this one. A board that was flashed \
                 with an earlier Glowgate must be flashed again",
            )),
            None => Err(failure(
                "the device did not answer; unless all of it arrived, the show plays on as before",
                "check the port and the baud rate, that TX and RX are crossed, and that the grounds are joined",
            )),
        }
    }
}
