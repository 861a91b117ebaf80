//! `stream`.

use super::console;
use super::target::{Options, seconds, target};
use crate::cube::adalight_frame;
use crate::designs::Design;
use crate::device::port;
use crate::diagnostic::failure;
use crate::project::{Project, Target};
use anyhow::{Context, Result};
use clap::Args;
use std::time::{Duration, Instant};

#[derive(Args)]
pub struct Stream {
    /// A GIF or a picture [default: the project's]
    file: Option<String>,
    /// The cube's project file, which gives its size and baud rate
    #[arg(long, value_name = "TARGET", value_parser = target, default_value = "cube")]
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

impl Stream {
    pub fn run(mut self) -> Result<()> {
        self.options.image.extend(self.file);
        let project = Project::load(&self.target, &self.options.overrides())?;
        let Design::Cube(cube) = &project.hardware.design else {
            return Err(failure(
                format!("the {} takes no stream", project.hardware.design.name()),
                "give a cube's project file",
            ));
        };
        let name = self.port.or(project.port).map_or_else(|| port::only(port::list()), Ok)?;
        let mut port = port::open(&name, cube.baud)?;
        let sending = Duration::from_secs_f64(10.0 * (3 * cube.strings * cube.leds + 6) as f64 / f64::from(cube.baud));
        let (size, most) = (format!("{} × {}", cube.grid.width, cube.grid.height()), 1.0 / sending.as_secs_f64());
        console::note(&format!(
            "streaming {size} pixels to {name}; {} baud carries {most:.1} frames a second",
            cube.baud
        ));
        let (started, mut due, mut sent) = (Instant::now(), Duration::ZERO, 0_u64);
        let end = self.seconds.map(Duration::from_micros).or((cube.animation.len() == 1).then_some(Duration::ZERO));
        for (stays_us, leds) in cube.animation.iter().cycle() {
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
