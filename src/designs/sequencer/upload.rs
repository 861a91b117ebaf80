//! Sending a set to a running `ring` or `star`.

use super::isa::{Opcode, SET_WORDS};
use super::pattern::Pattern;
use super::protocol;
use crate::blocks::uart::sending_time;
use crate::designs::Link;
use crate::support::UNPLUGGED;
use crate::support::diagnostic::{Diagnostic, Report, failure};
use anyhow::{Context, Result};
use std::time::{Duration, Instant};

/// The words to send, up to and including the Finish. A set that would not arrive as it is, is refused.
pub fn sendable(pattern: &mut Pattern) -> Result<Vec<u32>, Report> {
    let mut words = pattern.finished();
    let is = |opcode: Opcode| move |word: &u32| Opcode::of(*word) == opcode;
    let mut refuse = |index: usize, message: &str, help: &str| {
        pattern.report.push(pattern.about(index, Diagnostic::error(message).help(help)))
    };
    match words.iter().position(is(Opcode::Finish)) {
        None => refuse(SET_WORDS - 1, "there is no room for the Finish that ends an upload", "remove a word"),
        Some(end) if !words[end..].iter().all(is(Opcode::Finish)) => {
            refuse(
                end,
                "this Finish would cut the upload short",
                "remove it, or remove the words after it, which can never run",
            );
        }
        Some(end) => words.truncate(end + 1),
    }
    if let Some(index) = words.iter().position(is(Opcode::Reset)) {
        refuse(index, "a word with opcode C would reset the device", "remove it: it does nothing in a set");
    }
    if pattern.report.has_errors() { Err(pattern.report.clone()) } else { Ok(words) }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The device stored exactly what was sent.
    Confirmed { checksum: u8 },
    /// Nothing came back: there may be no return wire.
    Silence,
}

/// Sends the bytes of a set, and waits for the answer. `sent` gets the length of each chunk, for a progress bar.
pub fn send(port: &mut dyn Link, bytes: &[u8], sent: &mut dyn FnMut(usize)) -> Result<Answer> {
    port.discard_input().context(UNPLUGGED)?;
    let on_the_wire = sending_time(bytes.len(), port.baud().unwrap_or(protocol::BAUD));
    let started = Instant::now();
    for chunk in bytes.chunks(32) {
        port.write_all(chunk).and_then(|()| port.flush()).context(UNPLUGGED)?;
        sent(chunk.len());
    }
    // If a byte was lost, the refusal comes only when the device gives up waiting for it.
    port.set_read_timeout(
        on_the_wire.saturating_sub(started.elapsed()) + Duration::from_micros(protocol::SILENCE_US + 300_000),
    )?;
    let mut answer = [0; 2];
    let wanted = protocol::acceptance(bytes);
    let check = "check the baud rate, the ground wire and the cable, then try again";
    match port.read_exact(&mut answer[..1]).map(|()| port.read_exact(&mut answer[1..]).is_ok()) {
        Err(error) if error.kind() == std::io::ErrorKind::TimedOut => Ok(Answer::Silence),
        Err(error) => Err(error).context(UNPLUGGED),
        Ok(true) if answer == wanted => Ok(Answer::Confirmed { checksum: wanted[1] }),
        Ok(true) if answer[0] == protocol::ACCEPTED => Err(failure(
            format!("the device stored something else: its checksum is {:02X}, not {:02X}", answer[1], wanted[1]),
            check,
        )),
        Ok(true) if answer[0] == protocol::REFUSED => {
            Err(failure("the device refused the upload, and plays on as before", check))
        }
        Ok(false) => Err(failure(format!("only half an answer came: {:02X}", answer[0]), check)),
        Ok(true) => Err(failure(
            format!("the answer {answer:02X?} is not a Glowgate's"),
            "check that this is the right port, and the baud rate",
        )),
    }
}
