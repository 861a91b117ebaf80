//! `stream`.

use super::console;
use super::target::{Options, seconds, target};
use crate::designs::FAMILIES;
use crate::device::port;
use crate::led::adalight::adalight_frame;
use crate::project::{Project, Target};
use crate::support::diagnostic::failure;
use anyhow::{Context, Result};
use clap::Args;
use std::time::{Duration, Instant};

#[derive(Args)]
pub struct Stream {
    /// A GIF or a picture [default: the project's]
    file: Option<String>,
    /// The project file, which gives the size and baud rate
    #[arg(long, value_name = "TARGET", value_parser = target, default_value = streamed())]
    target: Target,
    /// The serial port [default: the project's, or the only USB one]
    #[arg(long)]
    port: Option<String>,
    /// Repeat for this long [default: an animation until Ctrl-C, and a picture once]
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<u64>,
    #[command(flatten)]
    options: Options,
}

/// The first design that takes a stream.
fn streamed() -> &'static str {
    FAMILIES.iter().find(|family| family.takes_streams()).map_or("", |family| family.name())
}

impl Stream {
    pub fn run(mut self) -> Result<()> {
        self.options.image.extend(self.file);
        let project = Project::load(&self.target, &self.options.overrides())?;
        let Some(feed) = project.hardware.design.feed() else {
            return Err(failure(
                format!("the {} takes no stream", project.hardware.name()),
                format!("give a {}'s project file", streamed()),
            ));
        };
        let name = self.port.or(project.port).map_or_else(|| port::only(port::list()), Ok)?;
        let mut port = port::open(&name, feed.baud)?;
        let (width, height) = feed.size;
        let sending = Duration::from_secs_f64(10.0 * (3 * width * height + 6) as f64 / f64::from(feed.baud));
        let (size, most) = (format!("{width} × {height}"), 1.0 / sending.as_secs_f64());
        console::note(&format!(
            "streaming {size} pixels to {name}; {} baud carries {most:.1} frames a second",
            feed.baud
        ));
        let (started, mut due, mut sent) = (Instant::now(), Duration::ZERO, 0_u64);
        let end = self.seconds.map(Duration::from_micros).or((feed.frames.len() == 1).then_some(Duration::ZERO));
        for (stays_us, leds) in feed.frames.iter().cycle() {
            if sent > 0 && end.is_some_and(|end| due.max(started.elapsed()) >= end) {
                break;
            }
            std::thread::sleep(due.saturating_sub(started.elapsed()));
            due += Duration::from_micros(*stays_us);
            // Where the line is too slow, frames are left out, so that the animation keeps its pace.
            if started.elapsed() < due || sent == 0 {
                let frame = adalight_frame(&leds.iter().map(|led| led.0).collect::<Vec<[u8; 3]>>())?;
                let mut chunks = frame.chunks(64);
                chunks
                    .try_for_each(|chunk| port.write_all(chunk))
                    .and_then(|()| port.flush())
                    .context("the serial port failed, as it does when the board is unplugged")?;
                sent += 1;
            }
        }
        console::result(&format!("sent {sent} {}; Adalight has no answer", if sent == 1 { "frame" } else { "frames" }))
    }
}
