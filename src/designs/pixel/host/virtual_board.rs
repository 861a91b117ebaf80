//! The model, in place of a board at the far end of a serial port. It keeps the computer's time.

use crate::designs::Link;
use crate::designs::pixel::model::board::Board;
use crate::designs::pixel::protocol::{ACCEPTED, is_message};
use crate::designs::pixel::settings::Pixel;
use crate::led::adalight::{command_in, first_frame_bytes};
use crate::sim::stimulus::Stimulus;
use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

/// How often a read looks for an answer.
const POLL_INTERVAL: Duration = Duration::from_millis(2);

/// Streamed frames go nowhere, as it has no LEDs.
pub struct VirtualBoard {
    board: Board,
    powered_at: Instant,
    /// The start of a frame or a command.
    received: Vec<u8>,
    timeout: Duration,
}

impl VirtualBoard {
    pub fn new(design: &Pixel) -> VirtualBoard {
        let mut unlit = design.clone();
        // Dither would only keep the model busy.
        unlit.lights.dither = false;
        let board = Board::new(&unlit, design.records(), &Stimulus::default());
        VirtualBoard { board, powered_at: Instant::now(), received: Vec::new(), timeout: Duration::ZERO }
    }

    /// Plays up to now, and gives that time.
    fn catch_up(&mut self) -> u64 {
        let now_us = self.powered_at.elapsed().as_micros() as u64;
        while self.board.next_refresh(now_us, &mut ()).is_some() {}
        now_us
    }

    fn said(&mut self) -> &mut Vec<u8> {
        &mut self.board.player.machine.ports.inbox.said
    }
}

impl Write for VirtualBoard {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.received.extend(bytes);
        while let Some(length) = first_frame_bytes(&self.received) {
            let (frame, now_us) = (self.received.drain(..length).collect::<Vec<u8>>(), self.catch_up());
            if let Some(command) = command_in(&frame) {
                self.board.player.command(command, now_us);
                // The logic answers all else by itself.
                self.said().extend((!is_message(command)).then_some(ACCEPTED));
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for VirtualBoard {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let deadline = Instant::now() + self.timeout;
        while self.said().is_empty() {
            if Instant::now() >= deadline {
                return Err(io::ErrorKind::TimedOut.into());
            }
            std::thread::sleep(POLL_INTERVAL);
            self.catch_up();
        }
        let length = self.said().as_slice().read(bytes)?;
        self.said().drain(..length);
        Ok(length)
    }
}

impl Link for VirtualBoard {
    fn discard_input(&mut self) -> io::Result<()> {
        self.said().clear();
        Ok(())
    }

    fn set_read_timeout(&mut self, timeout: Duration) -> io::Result<()> {
        self.timeout = timeout;
        Ok(())
    }

    fn baud(&self) -> Option<u32> {
        None
    }
}
