//! A serial port that Adalight frames go down.

use super::port;
use crate::blocks::uart::sending_time;
use crate::led::adalight::frame_of;
use crate::led::color::Rgb;
use crate::support::UNPLUGGED;
use anyhow::{Context, Result};
use serialport::{ClearBuffer, SerialPort};
use std::time::{Duration, Instant};

/// Between tries to open a port that has gone.
const RETRY: Duration = Duration::from_millis(300);
/// How soon a wait notices that it is to stop.
const NAP: Duration = Duration::from_millis(20);
const CHUNK_BYTES: usize = 64;

pub struct Line {
    pub name: String,
    /// The user named it. Otherwise it may come back under another name.
    is_named: bool,
    pub baud: u32,
    port: Option<Box<dyn SerialPort>>,
    tried: Instant,
}

impl Line {
    pub fn open(named: Option<String>, baud: u32) -> Result<Line> {
        let (is_named, name) = (named.is_some(), port::chosen(named)?);
        Ok(Line { port: Some(port::open(&name, baud)?), name, is_named, baud, tried: Instant::now() })
    }

    /// Plays frames round and round, each for its microseconds, and gives how many were sent. If it is stopped before
    /// the `end`, it leaves the LEDs black.
    pub fn play(&mut self, frames: &[(u64, Vec<Rgb>)], end: Option<Duration>, stops: &dyn Fn() -> bool) -> Result<u64> {
        let (started, mut due, mut sent) = (Instant::now(), Duration::ZERO, 0);
        for (stays_us, leds) in frames.iter().cycle() {
            if sent > 0 && end.is_some_and(|end| due.max(started.elapsed()) >= end) {
                break;
            }
            while started.elapsed() < due && !stops() {
                std::thread::sleep(due.saturating_sub(started.elapsed()).min(NAP));
            }
            if stops() {
                self.send(&vec![Rgb::BLACK; leds.len()])?;
                break;
            }
            due += Duration::from_micros(*stays_us);
            // Where the line is too slow, frames are left out, so that the animation keeps its pace.
            if started.elapsed() < due || sent == 0 {
                self.send(leds)?;
                sent += 1;
            }
        }
        Ok(sent)
    }

    /// Returns once the wire has had time for the frame, so that the system never queues any. After a failure, a
    /// later call opens the port again if it is back.
    pub fn send(&mut self, leds: &[Rgb]) -> Result<()> {
        if self.port.is_none() && self.tried.elapsed() >= RETRY {
            self.tried = Instant::now();
            self.port = port::chosen(self.is_named.then(|| self.name.clone()))
                .and_then(|name| port::open(&name, self.baud))
                .ok();
        }
        let (frame, mut port) = (frame_of(leds)?, self.port.take().context(UNPLUGGED)?);
        let free = Instant::now() + sending_time(frame.len(), self.baud);
        // Nothing else reads the device's greetings.
        port.clear(ClearBuffer::Input).context(UNPLUGGED)?;
        frame.chunks(CHUNK_BYTES).try_for_each(|chunk| port.write_all(chunk)).context(UNPLUGGED)?;
        self.port = Some(port);
        std::thread::sleep(free.saturating_duration_since(Instant::now()));
        Ok(())
    }
}
