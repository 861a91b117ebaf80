//! `stream`.

use super::console;
use super::interrupt::Interrupt;
use super::target::{Options, seconds, target};
use crate::designs::{FAMILIES, Family};
use crate::device::port;
use crate::led::adalight::adalight_frame;
use crate::led::color::Rgb;
use crate::project::{Overrides, Project, Target, USUAL_NAME};
use crate::support::diagnostic::failure;
use anyhow::{Context, Result};
use clap::Args;
use serialport::SerialPort;
use std::time::{Duration, Instant};

const UNPLUGGED: &str = "the serial port failed, as it does when the board is unplugged";
/// How soon a wait notices Ctrl-C.
const NAP: Duration = Duration::from_millis(20);

#[derive(Args)]
pub struct Stream {
    /// A GIF or a picture [default: the project's]
    file: Option<String>,
    /// The project file, which gives the size and baud rate [default: glowgate.toml if it takes a stream, or else the cube]
    #[arg(long, value_name = "TARGET", value_parser = target)]
    target: Option<Target>,
    /// The serial port [default: the project's, or the only USB one]
    #[arg(long)]
    port: Option<String>,
    /// Repeat for this long [default: an animation until Ctrl-C, and a picture once]
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<u64>,
    #[command(flatten)]
    options: Options,
}

/// The project in this folder if it takes a stream, or else the first design that does.
fn usual_target() -> Target {
    let project = Target::File(USUAL_NAME.into());
    let takes_it = project.family(&Overrides::default()).is_some_and(|family| family.takes_streams());
    if takes_it { project } else { Target::Design(streamed()) }
}

fn streamed() -> &'static dyn Family {
    FAMILIES.iter().copied().find(|family| family.takes_streams()).unwrap_or(FAMILIES[0])
}

fn send(port: &mut dyn SerialPort, leds: &[Rgb]) -> Result<()> {
    let frame = adalight_frame(&leds.iter().map(|led| led.0).collect::<Vec<[u8; 3]>>())?;
    for chunk in frame.chunks(64) {
        port.write_all(chunk).context(UNPLUGGED)?;
    }
    port.flush().context(UNPLUGGED)
}

impl Stream {
    pub fn run(mut self) -> Result<()> {
        self.options.image.extend(self.file);
        let project = Project::load(&self.target.unwrap_or_else(usual_target), &self.options.overrides())?;
        project.reports().for_each(console::report);
        let Some(feed) = project.hardware.design.feed() else {
            return Err(failure(
                format!("the {} takes no stream", project.hardware.name()),
                format!("give a {}'s project file", streamed().name()),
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
        let is_still = feed.frames.iter().all(|(_, leds)| *leds == feed.frames[0].1);
        let end = self.seconds.map(Duration::from_micros).or(is_still.then_some(Duration::ZERO));
        if end.is_some() && feed.idle_seconds > 0 {
            console::note(&format!("the last frame stays for `idle_seconds`, which is {}", feed.idle_seconds));
        }
        let interrupt = Interrupt::catch()?;
        for (stays_us, leds) in feed.frames.iter().cycle() {
            if sent > 0 && end.is_some_and(|end| due.max(started.elapsed()) >= end) {
                break;
            }
            while started.elapsed() < due && !interrupt.is_pending() {
                std::thread::sleep(due.saturating_sub(started.elapsed()).min(NAP));
            }
            if interrupt.is_pending() {
                send(port.as_mut(), &vec![Rgb::BLACK; leds.len()])?;
                interrupt.deliver()?;
            }
            due += Duration::from_micros(*stays_us);
            // Where the line is too slow, frames are left out, so that the animation keeps its pace.
            if started.elapsed() < due || sent == 0 {
                send(port.as_mut(), leds)?;
                sent += 1;
            }
        }
        console::result(&format!("sent {sent} {}; Adalight has no answer", if sent == 1 { "frame" } else { "frames" }))
    }
}
