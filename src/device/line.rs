//! A serial port that Adalight frames go down.

use super::port::{self, PortChoice};
use crate::blocks::uart::sending_time;
use crate::designs::Link;
use crate::led::adalight::frame_of;
use crate::led::color::Rgb;
use crate::support::UNPLUGGED;
use anyhow::{Context, Result};
use serialport::SerialPort;
use std::time::{Duration, Instant};

/// The time between tries to open a port that has been unplugged.
const RECONNECT_INTERVAL: Duration = Duration::from_millis(300);
/// How often a wait checks whether it should stop.
const POLL_INTERVAL: Duration = Duration::from_millis(20);
const CHUNK_BYTES: usize = 64;

pub struct Line {
    pub name: String,
    /// A port that is plugged in again may have another name, so it is chosen again.
    choice: PortChoice,
    pub baud: u32,
    port: Option<Box<dyn SerialPort>>,
    last_attempt: Instant,
}

impl Line {
    pub fn open(choice: impl Into<PortChoice>, baud: u32) -> Result<Line> {
        let choice = choice.into();
        let name = choice.resolve()?;
        Ok(Line { port: Some(port::open(&name, baud)?), name, choice, baud, last_attempt: Instant::now() })
    }

    /// Plays frames round and round, each for its microseconds, and gives how many were sent. If it is stopped before
    /// the `end`, it leaves the LEDs black.
    pub fn play(
        &mut self,
        frames: &[(u64, Vec<Rgb>)],
        end: Option<Duration>,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<u64> {
        let (started, mut due, mut sent) = (Instant::now(), Duration::ZERO, 0);
        for (stays_us, leds) in frames.iter().cycle() {
            if sent > 0 && end.is_some_and(|end| due.max(started.elapsed()) >= end) {
                break;
            }
            while started.elapsed() < due && !should_stop() {
                std::thread::sleep(due.saturating_sub(started.elapsed()).min(POLL_INTERVAL));
            }
            if should_stop() {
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

    /// As [`send_frame`]. After a failure, a later call opens the port again if it is back.
    pub fn send(&mut self, leds: &[Rgb]) -> Result<()> {
        if self.port.is_none() && self.last_attempt.elapsed() >= RECONNECT_INTERVAL {
            self.last_attempt = Instant::now();
            self.port = self.choice.resolve().and_then(|name| port::open(&name, self.baud)).ok();
        }
        let mut port = self.port.take().context(UNPLUGGED)?;
        send_frame(&mut port, leds, self.baud)?;
        self.port = Some(port);
        Ok(())
    }
}

/// Returns once the wire has had time for the frame, so that the system never queues any.
pub fn send_frame(link: &mut dyn Link, leds: &[Rgb], baud: u32) -> Result<()> {
    let frame = frame_of(leds)?;
    let wire_free_at = Instant::now() + sending_time(frame.len(), baud);
    // The device sends `Ada\n` while it is idle, which would otherwise pile up unread.
    link.discard_input().context(UNPLUGGED)?;
    frame.chunks(CHUNK_BYTES).try_for_each(|chunk| link.write_all(chunk)).context(UNPLUGGED)?;
    std::thread::sleep(wire_free_at.saturating_duration_since(Instant::now()));
    Ok(())
}
