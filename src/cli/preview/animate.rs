//! Plays a preview in the terminal, taking keys and reloading on a save.

use super::{PreviewCommand, Scene};
use crate::cli::console;
use crate::cli::interrupt::Interrupt;
use crate::cli::screen::{self, Keystroke, Screen};
use crate::cli::watch::Watch;
use crate::preview::terminal;
use crate::project::Project;
use anyhow::Result;
use std::time::{Duration, Instant};

const FRAME_INTERVAL: Duration = Duration::from_millis(33);

impl PreviewCommand {
    pub(super) fn animate(&self, mut scene: Scene, mut watch: Watch) -> Result<()> {
        let (mut show, mut started) = (scene.live()?, Instant::now());
        let mut messages = if self.watch { messages(&scene.project) } else { Vec::new() };
        let (interrupt, mut screen, opened) = (Interrupt::catch()?, Screen::open()?, Instant::now());
        while self.seconds.is_none_or(|end_us| opened.elapsed() < Duration::from_micros(end_us)) {
            if interrupt.is_pending() {
                drop(screen);
                interrupt.deliver()?;
                screen = Screen::open()?;
            }
            let (columns, rows) = screen::size();
            let lights = show.advance(started.elapsed().as_micros() as u64);
            let room = rows.saturating_sub(1 + (messages.len() as u16).min(rows / 2));
            let mut lines = terminal::lines(show.layout(), &lights, (columns, room), screen::color_depth());
            lines.push(format!("{}   [r] restart   [q] quit", show.status()));
            screen.draw(&[&lines[..], &messages].concat())?;
            let mut restarts = false;
            match screen.key(FRAME_INTERVAL)? {
                Some(Keystroke::Quit) => break,
                Some(Keystroke::Restart) => restarts = true,
                Some(Keystroke::Show(input)) => show.input(input),
                None => {}
            }
            if watch.changed() {
                watch = self.watch();
                let arguments = self.arguments();
                // After a mistake the last good show plays on, above the error.
                match Project::load(&arguments.target(), &arguments.options.overrides())
                    .and_then(|project| self.scene(project))
                {
                    Ok(loaded) => (messages, scene, restarts) = (self::messages(&loaded.project), loaded, true),
                    Err(error) => messages = text_lines(&console::styled(&error)),
                }
            }
            if restarts {
                (show, started) = (scene.live()?, Instant::now());
            }
        }
        Ok(())
    }
}

fn messages(project: &Project) -> Vec<String> {
    project.reports().flat_map(|report| text_lines(&report.styled())).collect()
}

fn text_lines(styled: &str) -> Vec<String> {
    let is_plain = screen::color_depth() == terminal::ColorDepth::None;
    styled
        .lines()
        .map(|line| if is_plain { anstream::adapter::strip_str(line).to_string() } else { line.to_owned() })
        .collect()
}
