//! `stream`.

pub mod listen;

use super::console;
use super::interrupt::Interrupt;
use super::target::{Options, seconds, target};
use crate::blocks::uart::sending_time;
use crate::designs::{Animation, FAMILIES, Family, Feed};
use crate::device::line::Line;
use crate::device::port::PortChoice;
use crate::led::adalight::frame_bytes;
use crate::project::{DEFAULT_NAME, Overrides, Project, Target};
use crate::settings::channels::Channels;
use crate::settings::value::Content;
use crate::support::diagnostic::failure;
use anyhow::{Result, ensure};
use clap::Args;
use listen::Listen;
use std::time::{Duration, Instant};

#[derive(Args)]
pub struct Stream {
    /// A GIF or a picture [default: the project's]
    file: Option<String>,
    /// The project file, which gives the size and baud rate [default: glowgate.toml if it takes a stream, or else the cube]
    #[arg(long, value_name = "TARGET", value_parser = target)]
    target: Option<Target>,
    /// The serial port [default: the project's, or the only USB one that suits it]
    #[arg(long)]
    port: Option<String>,
    /// Go on for this long [default: until Ctrl-C, but a still picture is sent once]
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<u64>,
    #[command(flatten)]
    listen: Listen,
    #[command(flatten)]
    options: Options,
}

/// The project in this folder if it takes a stream, or else the first design that does.
fn default_target() -> Target {
    let project = Target::File(DEFAULT_NAME.into());
    let takes_it = project.family(&Overrides::default()).is_some_and(|family| family.info().takes_streams);
    if takes_it { project } else { Target::Design(streamed().next().unwrap_or(FAMILIES[0])) }
}

fn streamed() -> impl Iterator<Item = &'static dyn Family> {
    FAMILIES.iter().copied().filter(|family| family.info().takes_streams)
}

/// The most frames a second that the serial port carries.
fn frame_rate(feed: &Feed) -> f64 {
    sending_time(frame_bytes(feed.size.0 * feed.size.1), feed.baud).as_secs_f64().recip()
}

fn announce(feed: &Feed, line: &Line) {
    let ((width, height), baud, port) = (feed.size, feed.baud, &line.name);
    let most = frame_rate(feed);
    console::note(&format!(
        "streaming {width} × {height} pixels to {port}; {baud} baud carries {most:.1} frames a second"
    ));
}

fn conclude(sent: u64) -> Result<()> {
    console::result(&format!("sent {sent} {}; Adalight has no answer", if sent == 1 { "frame" } else { "frames" }))
}

impl Stream {
    pub fn run(mut self) -> Result<()> {
        self.options.content.0.extend(self.file.take().map(|file| (Content::Image, file)));
        let mut settings = self.target.take().unwrap_or_else(default_target).settings(&self.options.overrides())?;
        let project = Project::without_content(&mut settings)?;
        let Some(streaming) = project.hardware.design.abilities().streaming else {
            return Err(failure(
                format!("the {} takes no stream", project.hardware.name()),
                format!(
                    "give the project file of a {}",
                    streamed().map(|family| family.name()).collect::<Vec<&str>>().join(" or a ")
                ),
            ));
        };
        let feed = streaming.feed();
        let port = PortChoice::new(self.port.take().or(project.port), &project.hardware);
        if self.listen.is_asked() {
            let (channels, end) = (Channels::read(&mut settings), self.seconds.map(Duration::from_micros));
            return self.listen.run(&feed, channels, &mut Line::open(port, feed.baud)?, end);
        }
        let frames = streaming.read_animation(&mut settings)?;
        settings.finish()?;
        console::report(&settings.report);
        ensure!(
            !frames.is_empty(),
            failure("there is nothing to stream", "name a picture or an animation, or give --listen")
        );
        self.play(&feed, &frames, &mut Line::open(port, feed.baud)?)
    }

    fn play(&self, feed: &Feed, frames: &Animation, line: &mut Line) -> Result<()> {
        announce(feed, line);

        let is_still = frames.iter().all(|(_, leds)| *leds == frames[0].1);
        let end = self.seconds.map(Duration::from_micros).or(is_still.then_some(Duration::ZERO));
        if end.is_some() && feed.idle_seconds > 0 {
            console::note(&format!("the last frame stays for `idle_seconds`, which is {}", feed.idle_seconds));
        }
        let (interrupt, started, mut sent) = (Interrupt::catch()?, Instant::now(), 0);
        loop {
            let left = end.map(|end| end.saturating_sub(started.elapsed()));
            sent += line.play(frames, left, &|| interrupt.is_pending())?;
            if !interrupt.is_pending() {
                return conclude(sent);
            }
            interrupt.deliver()?;
        }
    }
}
